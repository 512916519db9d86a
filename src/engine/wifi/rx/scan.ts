import { hasError, warning, type Finding } from '../../core/finding';
import type { Source } from '../../core/source';
import { withScratch } from '../../dsp/kernel';
import { stretchAt, type Recording } from '../../files/iq/recording';
import { MAX_LISTED_PPDUS } from '../../files/limits';
import { durationOf, TICK_NS } from '../spec/fields';
import { BASE } from '../spec/sources';
import { conditioned } from './dc';
import { Fewest } from './fewest';
import { dcFindings, objections } from './objections';
import { readPpdu } from './read-ppdu';
import type { Reading, Sighting } from './reading';
import { search, SURE, type Candidate } from './search';
import { ASSUMED } from './sources';
import { summarize, type PpduSummary } from './summary';

/** From this quality on, a good L-SIG is enough to be listed. */
const LIKELY = 0.45;
/** Samples that give this SNR are read rightly, and no other reading need be tried. */
export const CLEAN_DB = 22;

/** Of the progress that is shown. */
const SEARCH_SHARE = 0.8;

function isCredible(
  { quality }: Candidate,
  { format, lSig, uSigs }: Reading,
  isInsideAnother: boolean,
): boolean {
  const isLSigGood = lSig !== undefined && !hasError(lSig.findings);
  if (format === 'ELR' || uSigs.some(({ word }) => word.values.crcOk)) return true;
  // The STF and LTF in the middle of an HT or later PPDU look much like a preamble.
  if (isInsideAnother) return quality >= SURE && isLSigGood;
  return quality >= (isLSigGood ? LIKELY : SURE);
}

/**
 * Gives what `use` makes of each PPDU of a recording in turn. The samples and tones of a reading last only while it is used.
 * Returns the start of a preamble that the samples end in, if there is one.
 */
export function* readAll<T>(
  recording: Recording,
  use: (candidate: Candidate, reading: Reading) => T,
  onProgress?: (share: number) => void,
): Generator<T, number | undefined> {
  const { candidates, cutStart } = search(recording, (share) => onProgress?.(SEARCH_SHARE * share));
  const busyUntil = new Map<number, number>();
  const isBusy = (start: number, isNear: (centreMhz: number) => boolean) =>
    [...busyUntil].some(([centreMhz, end]) => start < end && isNear(centreMhz));
  for (const [n, candidate] of candidates.entries()) {
    const { start, channels } = candidate;
    if (n % 64 === 0) onProgress?.(SEARCH_SHARE + ((1 - SEARCH_SHARE) * n) / candidates.length);
    const overlaps = (centreMhz: number) =>
      channels.some((channel) => Math.abs(channel.centreMhz - centreMhz) < 20);
    yield* withScratch(() => {
      const reading = readPpdu(recording, candidate);
      if (!isCredible(candidate, reading, isBusy(start, overlaps))) return [];
      for (const { centreMhz } of channels)
        busyUntil.set(centreMhz, start + durationOf(reading.fields) / TICK_NS);
      return [use(candidate, reading)];
    });
  }
  return cutStart === undefined || isBusy(cutStart, () => true) ? undefined : cutStart;
}

/** What keeps the Data field of a PPDU from being whole. */
function* breaksIn(
  recording: Recording,
  { startSample }: PpduSummary,
  { fields, cutIn }: Reading,
): Generator<[string, Source]> {
  const samplesIn = (ns: number) => (ns * recording.rateHz) / 1e9;
  // L-SIG rounds up to 4 µs.
  const end = startSample + samplesIn(durationOf(fields) - 4000);
  const joint = stretchAt(recording, end).start;
  if (joint > startSample + samplesIn(1000))
    yield [`The recording has a gap or a retune inside it, at sample ${joint}.`, ASSUMED.receiver];
  const missingUs = 4 + (end - recording.length) / samplesIn(1000);
  if (!cutIn && end >= recording.length)
    yield [
      `The samples end after its SIG fields, ${Math.round(missingUs)} µs before the PPDU does.`,
      BASE.at('L-SIG'),
    ];
}

function noPpdu({ betterReading, rateHz }: Recording): Finding {
  const tried = betterReading ? ', nor at its start with another common rate, or with I and Q swapped' : '';
  const message = `No PPDU was found${tried}. If there should be one, check the sample rate (${rateHz / 1e6} MS/s) and the sample type.`;
  return warning('ppdus', message, ASSUMED.receiver);
}

/** Each PPDU with its SIG fields, and then the findings of the whole recording. It keeps none of the PPDUs. */
export function* scanning(
  given: Recording,
  onProgress?: (share: number) => void,
): Generator<[Sighting, PpduSummary], Finding[]> {
  const recording = conditioned(given);
  const findings = new Fewest();
  let [number, isSound, isClean, dcDb] = [0, false, false, Infinity];
  const judge = (sighting: Sighting, reading: Reading): [Sighting, PpduSummary] => {
    const [path, lead] = [`ppdus.${number}`, `PPDU ${++number}: `];
    const summary = summarize(recording, { sighting, reading });
    const own = objections(reading, path, lead);
    findings.add([
      ...own,
      ...Array.from(breaksIn(recording, summary, reading), ([message, source]) =>
        warning(path, lead + message, source),
      ),
    ]);
    isSound ||= summary.durationUs !== null;
    // Samples of the wrong sign, or mirrored, may still pass L-SIG.
    isClean ||= !hasError(own) && summary.snrDb > CLEAN_DB;
    dcDb = Math.min(dcDb, summary.dcDb ?? Infinity);
    return [sighting, summary];
  };
  const cutStart = yield* readAll(recording, judge, onProgress);
  if (cutStart !== undefined) {
    const message = `The samples end in what looks like a legacy preamble, from about ${Math.round((cutStart * TICK_NS) / 1000)} µs.`;
    findings.add([warning('ppdus', message, ASSUMED.receiver)]);
  }
  const better = isClean ? undefined : recording.betterReading?.(isSound);
  if (!better && !number) findings.add([noPpdu(recording)]);
  return [...(better ? [better] : []), ...recording.findings, ...dcFindings(dcDb, 'file'), ...findings.list];
}

export interface Scan {
  /** At most `MAX_LISTED_PPDUS`. */
  ppdus: PpduSummary[];
  sightings: Sighting[];
  findings: Finding[];
}

function scanAfresh(recording: Recording, onProgress?: (share: number) => void): Scan {
  const [ppdus, sightings]: [PpduSummary[], Sighting[]] = [[], []];
  const all = scanning(recording, onProgress);
  let next = all.next();
  for (; !next.done; next = all.next()) {
    const [sighting, summary] = next.value;
    if (sightings.push(sighting) <= MAX_LISTED_PPDUS) ppdus.push(summary);
  }
  return { ppdus, sightings, findings: next.value };
}

const scans = new WeakMap<Recording, Scan>();

/** The PPDUs of a recording. It is worked out once. */
export function scanOf(recording: Recording, onProgress?: (share: number) => void): Scan {
  const scan = scans.get(recording) ?? scanAfresh(recording, onProgress);
  scans.set(recording, scan);
  return scan;
}
