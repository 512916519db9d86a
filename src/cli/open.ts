import { basename } from 'node:path';
import { countOnes } from '../engine/bits/bits';
import { InputError, quote } from '../engine/core/input-error';
import type { Lab } from '../engine/core/lab';
import { radarLab, type RadarConfig } from '../engine/edmg/room/lab';
import type { CirLog } from '../engine/files/cir/log';
import type { Recording } from '../engine/files/iq/recording';
import { openAnyFile } from '../engine/files/open';
import type { QdChannel } from '../engine/files/qd-channel';
import { labById } from '../engine/labs';
import { summaryOfLesson } from '../engine/lessons/lesson';
import { listChannel } from '../engine/listing';
import { cirLab, type CirConfig } from '../engine/uwb/cir/lab';
import { measureLog } from '../engine/uwb/cir/measure';
import { preambleLab } from '../engine/wifi/labs/preamble/lab';
import { aboutRecording } from '../engine/wifi/labs/preamble/listing';
import type { PreambleConfig } from '../engine/wifi/labs/preamble/params';
import { describeRecording, entriesOf, type PpduEntry } from '../engine/wifi/labs/preamble/recording';
import { printCapture } from './capture';
import { buildConfig } from './config';
import { besideOf, nameOf, sourceAt } from './input';
import { failure, print, printLong, resultTables } from './output';
import { askByFlags, readOptionsOf, type FileFlags } from './read-flags';

export interface FileOptions extends FileFlags {
  set?: string[];
}

async function open(path: string, flags: FileFlags) {
  const options = readOptionsOf(flags);
  const source = await sourceAt(path);
  const file = await openAnyFile(basename(nameOf(path)), source, { ...options, beside: besideOf(path) });
  if (file.kind === 'question') throw new InputError(askByFlags(nameOf(path), file));
  return file;
}

const KINDS = {
  iq: 'an IQ recording',
  'cir-log': 'a cir-log',
  'qd-channel': 'a Q-D channel',
  capture: 'a capture',
};

/** The file after `--file`, if there is one. */
export async function inputFor(lab: Lab, options: FileFlags & { file?: string }) {
  if (options.file === undefined) return undefined;
  if (!lab.opens) throw new InputError(`${lab.id} takes no --file.`);
  const file = await open(options.file, {
    as: { iq: 'iq', 'cir-log': 'cir' }[lab.opens as string],
    ...options,
  });
  if (file.kind === lab.opens) return file;
  throw new InputError(`${nameOf(options.file)} is not ${KINDS[lab.opens]}.`);
}

function printLog(file: CirLog, settings: string[]): void {
  const { findings, ...log } = measureLog(buildConfig(cirLab, {}, settings) as CirConfig, file);
  const brief = () =>
    log.frames.map(
      ({ line, peakTap, firstPathTap, peakSnrDb, reportedFirstPathTap, referenceTap, bitmap, report }) => ({
        ...{ line, peakTap, firstPathTap, peakSnrDb, reportedFirstPathTap, referenceTap },
        taps: countOnes(bitmap),
        octets: report.octets,
      }),
    );
  const labels = log.frames.flatMap(({ line, labels }) => (labels ? { line, labels } : []));
  print(
    { ...log, findings },
    () => resultTables({ ...log, frames: brief(), ...(labels.length && { labels }) }),
    findings,
  );
}

function printChannel(file: QdChannel, settings: string[]): void {
  const { findings, ...described } = listChannel(file, buildConfig(radarLab, {}, settings) as RadarConfig);
  print({ ...described, findings }, () => resultTables(described), findings);
}

/** One for each user, or one for a PPDU whose data is not decoded. */
function linesOf({ startSample, format, bandwidthMhz, offsetHz, data }: PpduEntry) {
  return (data.length ? data : [undefined]).map((user) => ({
    startSample,
    format: `${format}, ${bandwidthMhz} MHz`,
    offsetHz,
    staId: user?.staId,
    mcs: user?.mcs,
    octets: user?.octets,
    goodMpdus: user && `${user.mpdus.filter(({ fcsOk }) => fcsOk).length} of ${user.mpdus.length}`,
    evmDb: user?.evmDb?.toFixed(1),
  }));
}

async function printRecording(file: Recording, settings: string[]): Promise<void> {
  const idle = settings.find((setting) => !/^(trigger|primary)=/.test(setting));
  if (idle)
    throw new InputError(
      `--set ${quote(idle)} has no effect on an IQ recording; only trigger and primary have.`,
    );
  const config = buildConfig(preambleLab, {}, settings) as PreambleConfig;
  if (!process.stdout.isTTY)
    return printLong({ kind: file.kind, ...aboutRecording(file) }, 'ppdus', entriesOf(file, config), 2);
  const { findings, ...recording } = describeRecording(file, config);
  print(recording, () => resultTables({ ...recording, ppdus: recording.ppdus.flatMap(linesOf) }), findings);
}

export async function describeFile(
  path: string,
  options: FileOptions & { limit?: string; trigger?: string },
) {
  const file = await open(path, options);
  const settings = options.set ?? [];
  if (options.trigger !== undefined && file.kind !== 'iq')
    throw new InputError('--trigger is for IQ recordings only.');
  if (file.kind === 'bare-config')
    throw new InputError(`${nameOf(path)} names no lab. Give it to \`ppdu run LAB\`.`);
  if (file.kind === 'library') {
    const findings = file.problems.map(failure);
    return print(
      { kind: file.kind, configs: file.configs, findings },
      () => resultTables({ configs: file.configs }),
      findings,
    );
  }
  if (file.kind === 'lesson') {
    const summary = { kind: file.kind, ...summaryOfLesson(file.lesson) };
    return print({ ...summary, findings: [] }, () => resultTables(summary));
  }
  if (file.kind === 'capture') return printCapture(file, settings, options.limit);
  if (options.limit !== undefined) throw new InputError('--limit is for captures only.');
  if (file.kind === 'cir-log') return printLog(file, settings);
  if (file.kind === 'qd-channel') return printChannel(file, settings);
  if (file.kind === 'iq')
    return printRecording(
      file,
      options.trigger === undefined ? settings : [...settings, `trigger=${options.trigger}`],
    );
  const saved = { ...file, config: buildConfig(labById(file.lab), file.config, settings), findings: [] };
  print(saved, () => resultTables({ lab: saved.lab, ...saved.config }));
}
