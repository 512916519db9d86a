import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { countOnes } from '../engine/bits/bits';
import { InputError } from '../engine/core/input-error';
import { radarLab, type RadarConfig } from '../engine/edmg/room/lab';
import { run as runRadar } from '../engine/edmg/room/run';
import type { CirLog } from '../engine/files/cir-log';
import { parseRate } from '../engine/files/iq/options';
import type { Recording } from '../engine/files/iq/recording';
import { openFile } from '../engine/files/open';
import { partnerOf } from '../engine/files/pairs';
import type { QdChannel } from '../engine/files/qd-channel';
import { labById } from '../engine/labs';
import { cirLab, type CirConfig } from '../engine/uwb/cir/lab';
import { measureLog } from '../engine/uwb/cir/measure';
import { describeRecording } from '../engine/wifi/receiver/scan';
import { buildConfig } from './config';
import { nameOf, readBytes } from './input';
import { print, resultTables } from './output';

export interface FileOptions {
  set?: string[];
  rate?: string;
  datatype?: string;
}

export async function open(path: string, { rate, datatype }: FileOptions) {
  const rateHz = rate === undefined ? undefined : parseRate(rate);
  const bytes = await readBytes(path, 'binary');
  const other = partnerOf(path);
  const partner = other && existsSync(other) ? await readBytes(other, 'binary') : undefined;
  const file = openFile(basename(nameOf(path)), bytes, { rateHz, datatype, partner });
  if (file.kind !== 'needs-rate') return file;
  const what = file.datatype ? 'can only be raw IQ, which does not say' : 'holds IQ, but does not say';
  throw new InputError(`${nameOf(path)} ${what} its sample rate. Give it with --rate, such as --rate 20e6.`);
}

function printLog(file: CirLog, settings: string[]): void {
  const { findings, ...log } = measureLog(buildConfig(cirLab, {}, settings) as CirConfig, file);
  const brief = () =>
    log.frames.map(({ bitmap, report, ...frame }) => ({
      ...frame,
      taps: countOnes(bitmap),
      octets: report.octets,
    }));
  print({ ...log, findings }, () => resultTables({ ...log, frames: brief() }), findings);
}

function printChannel(file: QdChannel, settings: string[]): void {
  const { result, findings } = runRadar(buildConfig(radarLab, {}, settings) as RadarConfig, { file });
  const described = { kind: file.kind, tx: file.tx, rx: file.links.map(({ rx }) => rx), ...result.file };
  print({ ...described, findings }, () => resultTables(described), findings);
}

function printRecording(file: Recording): void {
  const { findings, ...recording } = describeRecording(file);
  const brief = () =>
    recording.ppdus.map(({ startSample, format, bandwidthMhz, lSig, uSig, users, snrDb, offsetHz }) => ({
      startSample,
      format,
      bandwidthMhz,
      length: lSig?.length,
      bssColor: uSig?.bssColor,
      staIds: users.map(({ staId }) => staId),
      snrDb: Math.round(snrDb),
      offsetHz,
    }));
  print(
    { kind: file.kind, ...recording, findings },
    () => resultTables({ ...recording, ppdus: brief() }),
    findings,
  );
}

export async function describeFile(path: string, options: FileOptions) {
  const file = await open(path, options);
  const settings = options.set ?? [];
  if (file.kind === 'bare-config')
    throw new InputError(`${nameOf(path)} names no lab. Give it to \`ppdu run LAB\`.`);
  if (file.kind === 'cir-log') return printLog(file, settings);
  if (file.kind === 'qd-channel') return printChannel(file, settings);
  if (file.kind === 'iq') {
    if (settings.length) throw new InputError('--set has no effect on an IQ recording.');
    return printRecording(file);
  }
  const saved = { ...file, config: buildConfig(labById(file.lab), file.config, settings), findings: [] };
  print(saved, () => resultTables({ lab: saved.lab, ...saved.config }));
}
