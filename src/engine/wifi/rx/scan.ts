import type { Decoded, Values } from '../../bits/format';
import { sum } from '../../core/collections';
import { error, hasError, info, warning, type Finding } from '../../core/finding';
import { count } from '../../core/words';
import { dbOfPower } from '../../dsp/decibel';
import type { Recording } from '../../files/iq/recording';
import { BOOST } from '../spec/elr/structure';
import { durationOf, placeFields, TICK_NS } from '../spec/fields';
import { BASE } from '../spec/sources';
import { NARROW_HZ, narrowLength } from './channelize';
import { readPpdu, type Reading, type Sighting } from './read-ppdu';
import { search, SURE, type Candidate } from './search';
import { ASSUMED } from './sources';

/** From this quality on, a good L-SIG is enough to be listed. */
const LIKELY = 0.45;
const MAX_FINDINGS = 50;

const mean = (values: number[]) => sum(values) / values.length;

const printable = (hex: string) =>
  hex
    .replace(/(00)+$/, '')
    .replace(/../g, (octet) => String.fromCharCode(parseInt(octet, 16)))
    .replace(/[^ -~]/g, '·');

const withBits = (word?: Decoded): Values | null => (word ? { ...word.values, bits: word.bits } : null);

function elrOf({ mark, elr }: Reading) {
  const data = elr?.data;
  return {
    bssColor: mark?.bssColor ?? null,
    markCorrelation: mark?.correlations[mark.bssColor] ?? null,
    sig: elr?.sig.values ?? null,
    copySnrsDb: data?.copySnrsDb ?? null,
    combinedSnrDb: data?.combinedSnrDb ?? null,
    payloadHex: data?.payloadHex ?? null,
    payloadText: data ? printable(data.payloadHex) : null,
  };
}

/** One entry of `ppdus`. Its keys are a public contract. */
export function summarize({ rateHz }: Recording, { start }: Sighting, reading: Reading) {
  const { format, channels, lSig, uSigs, sigs, users } = reading;
  const samplesIn = (ns: number) => Math.round((ns * rateHz) / 1e9);
  const uSig = uSigs.at(0)?.word;
  const centresMhz = channels.map(({ centreMhz }) => centreMhz);
  const spanMhz = 20 + centresMhz[centresMhz.length - 1] - centresMhz[0];
  const stepOf = ({ step, tracker }: Reading['channels'][number]) =>
    step + (tracker.offset.rate * TICK_NS) / 1000;
  return {
    startSample: samplesIn(start * TICK_NS),
    startUs: (start * TICK_NS) / 1000,
    format,
    durationUs: lSig && !hasError(lSig.findings) ? Number(lSig.values.durationUs) : null,
    bandwidthMhz: Number((uSig?.values.crcOk && uSig.values.bandwidthMhz) || spanMhz),
    centresMhz,
    offsetHz: Math.round((mean(channels.map(stepOf)) * NARROW_HZ) / (2 * Math.PI)),
    snrDb: dbOfPower(mean(channels.map(({ snr }) => snr)) / (format === 'ELR' ? BOOST ** 2 : 1)),
    lSig: withBits(lSig),
    uSig: withBits(uSig),
    uSigs: uSigs.map(({ name, word }) => ({ name, bits: word.bits, crcOk: word.values.crcOk })),
    sigs: sigs.map(({ name, word }) => {
      const common = Object.entries(word.values).filter(([key]) => key !== 'users');
      return {
        name,
        format: word.format,
        bits: word.bits,
        ...Object.fromEntries(common),
        crcOk: word.values.crcOk === true,
      };
    }),
    users: users.map(({ values }) => values),
    elr: format === 'ELR' ? elrOf(reading) : null,
    fields: placeFields(reading.fields).map(({ name, startNs, durationNs }) => ({
      name,
      startSample: samplesIn(start * TICK_NS + startNs),
      sampleCount: samplesIn(durationNs),
    })),
  };
}

export type PpduSummary = ReturnType<typeof summarize>;

export const wordsOf = ({ lSig, uSigs, sigs }: Reading) => [
  ...(lSig ? [{ name: 'L-SIG', word: lSig }] : []),
  ...uSigs,
  ...sigs,
];

/** What the receiver objects to. ELR is made to be received where its L-SIG and U-SIG are not, so those only warn. */
export function objections(reading: Reading, path: string, lead = ''): Finding[] {
  const findings = wordsOf(reading).flatMap(({ name, word }) => {
    const errors = word.findings.filter(({ severity }) => severity !== 'info');
    const wrongCheck = errors.find((finding) =>
      word.fields.some((field) => field.path === finding.path && field.role === 'check'),
    );
    // After a wrong CRC, the other fields mean nothing.
    return (wrongCheck ? [wrongCheck] : errors).map(({ severity, message, source, status, assumption }) => ({
      severity: reading.format === 'ELR' && name !== 'ELR-SIG' ? ('warning' as const) : severity,
      message: `${lead}${name} as received: ${message}`,
      source,
      status,
      ...(assumption && { assumption }),
      path,
    }));
  });
  if (reading.cutIn)
    findings.push(error(path, `${lead}The samples end in ${reading.cutIn}.`, ASSUMED.receiver));
  if (reading.isUnplaced) {
    const message = `${lead}Only some of its 20 MHz channels were found, and it cannot be told which. What depends on that, such as a user's RU, is left open.`;
    findings.push(warning(path, message, ASSUMED.receiver));
  }
  if (reading.elr && !reading.elr.data && !hasError(reading.elr.sig.findings))
    findings.push(
      warning(path, `${lead}The samples end in its data, so the payload is not read.`, ASSUMED.receiver),
    );
  if (reading.lacksContent) {
    const message = `${lead}A content channel is in none of the 20 MHz channels that were found, so users may be missing.`;
    findings.push(warning(path, message, ASSUMED.receiver));
  }
  return findings;
}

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

function scanAfresh(recording: Recording, onProgress?: (share: number) => void): Scan {
  const scan: Scan = { ppdus: [], sightings: [], findings: [] };
  const { ppdus, findings } = scan;
  const all = readAll(recording, onProgress);
  let next = all.next();
  for (; !next.done; next = all.next()) {
    const [sighting, reading] = next.value;
    const [path, lead] = [`ppdus.${ppdus.length}`, `PPDU ${ppdus.length + 1}: `];
    scan.sightings.push(sighting);
    ppdus.push(summarize(recording, sighting, reading));
    findings.push(...objections(reading, path, lead));
    const missingUs =
      (durationOf(reading.fields) - (narrowLength(recording) - sighting.start) * TICK_NS) / 1000;
    // L-SIG rounds up to 4 µs.
    if (!reading.cutIn && !reading.elr && missingUs >= 4)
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
  if (findings.length > MAX_FINDINGS) {
    const isError = ({ severity }: Finding) => Number(severity === 'error');
    const rest = findings.sort((a, b) => isError(b) - isError(a)).splice(MAX_FINDINGS);
    findings.push(
      info('ppdus', `${count(rest.length, 'more finding')} about PPDUs are left out.`, ASSUMED.receiver),
    );
  }
  findings.unshift(...recording.findings);
  return scan;
}

const scans = new WeakMap<Recording, Scan>();

/** Every PPDU in a recording. It is worked out once. */
export function scanOf(recording: Recording, onProgress?: (share: number) => void): Scan {
  const scan = scans.get(recording) ?? scanAfresh(recording, onProgress);
  scans.set(recording, scan);
  return scan;
}

export function describeRecording(recording: Recording) {
  const { name, container, datatype, rateHz, length } = recording;
  const { ppdus, findings } = scanOf(recording);
  return { name, container, datatype, sampleRateHz: rateHz, sampleCount: length, ppdus, findings };
}
