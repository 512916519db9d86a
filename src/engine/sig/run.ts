import { decode } from '../bits/decode';
import { encode } from '../bits/encode';
import { parseInput } from '../bits/input';
import { InputError } from '../core/input-error';
import { listed } from '../core/words';
import { CAPTURED_FORMATS } from '../format-names';
import { formatById } from '../formats';
import { packetOf } from '../wifi/capture/packet-of';
import type { SigConfig } from './lab';

export function run(config: SigConfig) {
  const format = formatById(config.format);
  // The workbench stores plain bits. Where a format has no one length, they could be taken for hex or be cut off.
  const notation = !format.length && /^[01]+$/.test(config.input) ? 'bits' : 'auto';
  const word = config.input
    ? decode(format, parseInput(format, config.input, notation))
    : encode(format, format.example);
  const { findings, ...result } = word;
  const variants = format.variants.map(({ title, select }) => ({ title, select }));
  return { result, plot: { word, variants }, findings };
}

export function frames(config: SigConfig) {
  const { plot, findings } = run(config);
  const bytes = packetOf(plot.word);
  if (bytes) return { packets: [{ bytes, timeNs: 0 }], findings };
  throw new InputError(`A capture has no place for ${config.format}. It takes ${listed(CAPTURED_FORMATS)}.`);
}
