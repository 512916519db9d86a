import { hasError, info, warning, type Finding } from '../../core/finding';
import { count } from '../../core/words';
import type { Recording } from '../../files/iq/recording';
import { durationOf, TICK_NS } from '../spec/fields';
import { BASE } from '../spec/sources';
import { narrowLength } from './channelize';
import { conditioned, type Conditioned } from './dc';
import { dcFindings, objections } from './objections';
import { readPpdu } from './read-ppdu';
import type { Reading, Sighting } from './reading';
import { search, SURE, type Candidate } from './search';
import { ASSUMED } from './sources';
import { summarize, type PpduSummary } from './summary';

/** From this quality on, a good L-SIG is enough to be listed. */
const LIKELY = 0.45;
const MAX_FINDINGS = 50;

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

/** Reads each PPDU of a recording in turn. Returns the start of a preamble that the samples end in, if there is one. */
export function* readAll(
  recording: Recording,
  onProgress?: (share: number) => void,
): Generator<[Sighting, Reading], number | undefined> {
  const { candidates, cutStart } = search(recording, (share) => onProgress?.(share / 2));
  const busyUntil = new Map<number, number>();
  const isBusy = (start: number, isNear: (centreMhz: number) => boolean) =>
    [...busyUntil].some(([centreMhz, end]) => start < end && isNear(centreMhz));
  for (const [n, candidate] of candidates.entries()) {
    const { start, channels } = candidate;
    const reading = readPpdu(recording, candidate);
    if (n % 64 === 0) onProgress?.(0.5 + n / candidates.length / 2);
    const overlaps = (centreMhz: number) =>
      channels.some((channel) => Math.abs(channel.centreMhz - centreMhz) < 20);
    if (!isCredible(candidate, reading, isBusy(start, overlaps))) continue;
    for (const { centreMhz } of channels)
      busyUntil.set(centreMhz, start + durationOf(reading.fields) / TICK_NS);
    yield [candidate, reading];
  }
  return cutStart === undefined || isBusy(cutStart, () => true) ? undefined : cutStart;
}

export interface Scan {
  ppdus: PpduSummary[];
  sightings: Sighting[];
  findings: Finding[];
}

function scanAfresh(recording: Conditioned, onProgress?: (share: number) => void): Scan {
  const scan: Scan = { ppdus: [], sightings: [], findings: [] };
  const { ppdus, findings } = scan;
  const all = readAll(recording, onProgress);
  let next = all.next();
  for (; !next.done; next = all.next()) {
    const [sighting, reading] = next.value;
    const [path, lead] = [`ppdus.${ppdus.length}`, `PPDU ${ppdus.length + 1}: `];
    scan.sightings.push(sighting);
    ppdus.push(summarize(recording, { sighting, reading }));
    findings.push(...objections(reading, path, lead));
    const missingUs =
      (durationOf(reading.fields) - (narrowLength(recording) - sighting.start) * TICK_NS) / 1000;
    // L-SIG rounds up to 4 µs.
    if (!reading.cutIn && missingUs >= 4)
      findings.push(
        warning(
          path,
          `${lead}The samples end after its SIG fields, ${Math.round(missingUs)} µs before the PPDU does.`,
          BASE.at('L-SIG'),
        ),
      );
  }
  if (next.value !== undefined) {
    const message = `The samples end in what looks like a legacy preamble, from about ${Math.round((next.value * TICK_NS) / 1000)} µs.`;
    findings.push(warning('ppdus', message, ASSUMED.receiver));
  }
  if (!ppdus.length) {
    const message = `No PPDU was found. If there should be one, check the sample rate (${recording.rateHz / 1e6} MS/s), the sample type, and that I and Q are not swapped.`;
    findings.push(warning('ppdus', message, ASSUMED.receiver));
  }
  findings.unshift(...dcFindings(ppdus, 'file'));
  return { ...scan, findings: [...recording.findings, ...fewest(findings)] };
}

/** Errors first, if they are too many to read. */
export function fewest(findings: Finding[]): Finding[] {
  if (findings.length <= MAX_FINDINGS) return findings;
  const isError = ({ severity }: Finding) => Number(severity === 'error');
  const message = `${count(findings.length - MAX_FINDINGS, 'more finding')} about PPDUs are left out.`;
  return [
    ...findings.toSorted((a, b) => isError(b) - isError(a)).slice(0, MAX_FINDINGS),
    info('ppdus', message, ASSUMED.receiver),
  ];
}

const scans = new WeakMap<Recording, Scan>();

/** Every PPDU in a recording. It is worked out once. */
export function scanOf(recording: Recording, onProgress?: (share: number) => void): Scan {
  const scan = scans.get(recording) ?? scanAfresh(conditioned(recording), onProgress);
  scans.set(recording, scan);
  return scan;
}
