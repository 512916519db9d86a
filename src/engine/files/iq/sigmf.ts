import { getAt, isRecord } from '../../core/collections';
import { info, warning, type Finding } from '../../core/finding';
import { InputError, quote } from '../../core/input-error';
import { count, listed } from '../../core/words';
import { parseType } from '../arrays/array';
import { gather, readAll, sliceOf, type ByteSource, type Run } from '../bytes';
import { parseJson } from '../json';
import { MAX_META_CHARACTERS, MAX_RUNS, refuseIfTooLarge, refuseIfTooMany } from '../limits';
import { datasetOf, partnerOf } from '../pairs';
import { ASSUMED } from '../sources';
import { textOf } from '../text';
import type { Stretch } from './recording';
import { interleaved, oneOf, type StoredSamples } from './stored';

export const isSigmfMeta = (json: unknown) =>
  isRecord(json) && isRecord(json.global) && 'core:datatype' in json.global;

/** Undefined if the key is missing, and NaN if it is no number. */
function numberAt(parent: unknown, key: string): number | undefined {
  const value = getAt(parent, `core:${key}`) ?? undefined;
  return value === undefined ? undefined : typeof value === 'object' ? NaN : Number(value);
}

function capturesOf(name: string, meta: unknown) {
  const listing = getAt(meta, 'captures');
  const given: unknown[] = Array.isArray(listing) && listing.length ? listing : [{}];
  refuseIfTooMany(name, given.length, MAX_RUNS, 'capture');
  const captures = given.map((capture, n) => {
    const [start = 0, headerBytes = 0] = ['sample_start', 'header_bytes'].map((key) => {
      const value = numberAt(capture, key);
      if (value === undefined || (Number.isSafeInteger(value) && value >= 0)) return value;
      throw new InputError(
        `Capture ${n + 1} of ${name} has a core:${key} of ${quote(getAt(capture, `core:${key}`))}; it must be a whole number from 0.`,
      );
    });
    const datetime = getAt(capture, 'core:datetime');
    return {
      start,
      headerBytes,
      index: numberAt(capture, 'global_index'),
      centreHz: numberAt(capture, 'frequency') || undefined,
      datetime: typeof datetime === 'string' ? datetime : '',
    };
  });
  captures.sort((a, b) => a.start - b.start);
  // Where a recording is split into files, its samples count on from `core:offset`.
  const offset = numberAt(getAt(meta, 'global'), 'offset') ?? 0;
  return captures.map((capture) => ({
    ...capture,
    start: capture.start - (offset <= captures[0].start ? offset : 0),
  }));
}

type Capture = ReturnType<typeof capturesOf>[number];

/** The samples of a file, without the header that each capture may have. */
function withoutHeaders(data: ByteSource, captures: Capture[], sampleBytes: number): ByteSource {
  const runs: Run[] = [];
  let [sample, at] = [0, 0];
  const add = (bytes: number) => {
    const held = Math.min(bytes, data.size - at);
    if (held > 0) runs.push({ start: at, count: held, size: 1, stride: 1 });
    at += bytes;
  };
  for (const { start, headerBytes } of captures.filter((capture) => capture.headerBytes)) {
    add((start - sample) * sampleBytes);
    at += headerBytes;
    sample = start;
  }
  add(Infinity);
  return gather(data, runs);
}

/** A computer's clock is no better. */
const CLOCK_STEP_S = 1e-3;

/** `Date` keeps only milliseconds. The step is that of the last digit. */
function timeOf(datetime: string) {
  const fraction = /:\d\d(\.\d+)/.exec(datetime)?.[1] ?? '.';
  const wholeS = Date.parse(datetime.replace(/(:\d\d)\.\d+/, '$1')) / 1000;
  return {
    wholeS,
    restS: Number(`0${fraction}`),
    stepS: Math.max(CLOCK_STEP_S, 10 ** (1 - fraction.length)),
  };
}

/** The time between two captures that their samples do not fill, by their dates. */
function datedGap(from: Capture, to: Capture, rateHz: number) {
  const [a, b] = [from, to].map(({ datetime }) => timeOf(datetime));
  const gapS = b.wholeS - a.wholeS + b.restS - a.restS - (to.start - from.start) / rateHz;
  return { gapS, isSure: gapS > Math.min(a.stepS, b.stepS) };
}

/** A gap goes by the sample counter, or else by the date, against the last capture that has one. */
function stretchesOf(captures: Capture[], rateHz: number) {
  const [first] = captures;
  const stretches: Stretch[] = [{ start: 0, gapsNs: 0, centreHz: first.centreHz }];
  let [counted, dated] = [first, first].map((capture) => ({ capture, gapsNs: 0 }));
  let mayHideGap = false;
  for (const capture of captures.slice(1)) {
    const last = stretches[stretches.length - 1];
    const { start, index, datetime, centreHz = last.centreHz } = capture;
    const steps = (index ?? NaN) - (counted.capture.index ?? counted.capture.start);
    const { gapS, isSure } = datedGap(dated.capture, capture, rateHz);
    const byCounter = counted.gapsNs + (1e9 * (steps - start + counted.capture.start)) / rateHz;
    const gapsNs = Math.max(
      last.gapsNs,
      steps >= 0 ? byCounter : isSure ? dated.gapsNs + Math.round(1e9 * gapS) : 0,
    );
    mayHideGap ||= !(steps >= 0) && !isSure && gapS > CLOCK_STEP_S;
    if (index !== undefined) counted = { capture, gapsNs };
    if (datetime && (isSure || steps >= 0 || !dated.capture.datetime)) dated = { capture, gapsNs };
    if (gapsNs > last.gapsNs || centreHz !== last.centreHz) stretches.push({ start, gapsNs, centreHz });
  }
  return { stretches, mayHideGap };
}

const COARSE_DATES =
  'The dates of its captures lie further apart than their samples, but by less than their last digit. There may be gaps that the times do not count.';

function breakFindings({ stretches, mayHideGap }: ReturnType<typeof stretchesOf>): Finding[] {
  const changes = (key: 'gapsNs' | 'centreHz') =>
    stretches.slice(1).filter((one, n) => one[key] !== stretches[n][key]).length;
  const [gaps, retunes] = [changes('gapsNs'), changes('centreHz')];
  const kinds = [...(gaps ? [count(gaps, 'gap')] : []), ...(retunes ? [count(retunes, 'retune')] : [])];
  const message = `The recording has ${listed(kinds, 'and')}, from sample ${stretches.at(1)?.start} on.${gaps ? ' The time of a PPDU counts the gaps before it, and its sample number does not.' : ''}`;
  return [...(kinds.length ? [message] : []), ...(mayHideGap ? [COARSE_DATES] : [])].map((text) =>
    info('file', text, ASSUMED.recordings),
  );
}

export function parseMeta(name: string, source: ByteSource): unknown {
  refuseIfTooLarge(name, source.size, 'text');
  const meta = parseJson(name, textOf(readAll(source)), MAX_META_CHARACTERS);
  if (isSigmfMeta(meta)) return meta;
  throw new InputError(`${name} is not SigMF: its metadata has no "core:datatype" under "global".`);
}

/** Where the samples of some metadata belong. */
export function dataNameOf(name: string, meta: unknown): string {
  const dataset = getAt(meta, 'global.core:dataset');
  return typeof dataset === 'string' && dataset
    ? datasetOf(dataset)
    : (partnerOf(name) ?? 'a .sigmf-data file');
}

export function readSigmf(name: string, meta: unknown, data: ByteSource | undefined): StoredSamples {
  const global = getAt(meta, 'global');
  if (!data)
    throw new InputError(
      getAt(global, 'core:metadata_only') === true
        ? `${name} is SigMF metadata that was given out without its samples (core:metadata_only).`
        : `${name} is SigMF metadata, and its samples are missing. They belong in ${dataNameOf(name, meta)}.`,
    );
  refuseIfTooLarge(name, data.size, 'recording');
  const [rateHz, channels = 1, trailing] = ['sample_rate', 'num_channels', 'trailing_bytes'].map((key) =>
    numberAt(global, key),
  );
  if (rateHz !== undefined && !(rateHz > 0))
    throw new InputError(
      `${name} has the sample rate ${quote(getAt(global, 'core:sample_rate'))}; it must be a number of hertz.`,
    );
  const given = getAt(global, 'core:datatype');
  const datatype = typeof given === 'string' ? given.trim().toLowerCase() : quote(given);
  const captures = capturesOf(name, meta);
  const sampleBytes = 2 * Math.max(1, Math.floor(channels) || 1) * (parseType(datatype.slice(1))?.size ?? 1);
  const body = withoutHeaders(sliceOf(data, 0, data.size - Math.floor(trailing || 0)), captures, sampleBytes);
  const lanes = interleaved(name, datatype, body, channels);
  const held = captures.filter(({ start }, n) => !n || start < lanes.lengths[0]);
  const message = `The file is cut short: it ends before the last ${count(captures.length - held.length, 'capture')} of its metadata.`;
  return {
    container: 'SigMF',
    ...lanes,
    rateHz,
    stretchesAt: (settledHz) => stretchesOf(held, settledHz).stretches,
    findings: [
      ...lanes.findings,
      ...(held.length < captures.length ? [warning('file', message, ASSUMED.recordings)] : []),
      ...breakFindings(stretchesOf(held, rateHz ?? Infinity)),
    ],
  };
}

/** A recording among the files of an archive, if it has one. */
export function findSigmf(name: string, files: Map<string, ByteSource>, variable?: string) {
  const metas = [...files].filter(([path]) => /\.sigmf-meta$/i.test(path));
  const variables = metas.map(([path, source]) => ({
    name: path.replace(/\.sigmf-meta$/i, ''),
    about: 'SigMF',
    read() {
      const meta = parseMeta(path, source);
      const folder = path.slice(0, path.lastIndexOf('/') + 1);
      const wanted = dataNameOf(path.slice(folder.length), meta);
      const data = files.get(folder + wanted) ?? files.get(String(partnerOf(path)));
      if (!data) throw new InputError(`${name} has ${quote(path)}, but not its samples in ${quote(wanted)}.`);
      return readSigmf(name, meta, data);
    },
  }));
  return variables.length ? oneOf(name, variables, variable) : undefined;
}
