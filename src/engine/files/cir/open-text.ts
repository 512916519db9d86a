import { readTable } from '../arrays/csv';
import type { NumberArray } from '../arrays/array';
import type { SettleOptions } from '../iq/settle';
import { saysCir, saysIq, type Question } from '../options';
import { askingRadar, lackedBy, radarOf, showsMotion } from './ask';
import { measuredAs, readCirLog, type CirLog } from './log';
import { inWholeCirs } from './long-table';
import { readSerialLog } from './serial';

export function openDecaRanging(name: string, text: string, options: SettleOptions): CirLog | Question {
  const log = readCirLog(name, text);
  const own = radarOf(log);
  const isLacking = options.isForRadar && showsMotion(log) && lackedBy(own, options).length > 0;
  if (!isLacking && !options.mustAsk) return measuredAs(log, options);
  const question: Question = { kind: 'question', open: [], guess: { as: 'cir' }, radar: own };
  return options.isForRadar ? askingRadar(question, own, options) : question;
}

/** A table, or else a serial log, if text breaks its rows or stands before their numbers. */
export function readTableOrLog(name: string, text: string, options: SettleOptions): NumberArray | undefined {
  const table = readTable(name, text, options.onProgress);
  const hasPrefix = /[a-z\]]\s*[:=]\s*[-+]?\d/i.test(table?.text?.cells[0]?.[0] ?? '');
  const isWhole = table && !hasPrefix && table.findings.every(({ severity }) => severity === 'info');
  if (saysIq(options)) return table;
  const log = isWhole ? undefined : readSerialLog(name, text, (!table || hasPrefix) && saysCir(options));
  const mayBeLong = saysCir(options) && options.layout !== 'rows' && options.taps === undefined;
  return log ?? (table && mayBeLong ? inWholeCirs(table) : table);
}
