import { energyOf, type ComplexBuffer } from '../../dsp/complex';
import { withScratch } from '../../dsp/kernel';
import { median } from '../../dsp/statistics';
import type { Recording } from '../../files/iq/recording';
import { acquire, LTF_END, SEARCH, STF_END, type Acquisition } from './acquire';
import { candidateCentresMhz, channelize, NARROW_HZ, narrowLength, widthFactor } from './channelize';
import { findTriggers, STF_PERIOD } from './detect';
import { signatureOf } from './read-ppdu';
import type { Sighting } from './reading';

export interface Candidate extends Sighting {
  /** The best of its channels'. */
  quality: number;
}

type Found = Acquisition & { centreMhz: number };

/** From this quality on, it is a preamble whatever follows. */
export const SURE = 0.6;

/** Channels lie on the first. The second leaves no gap, and is for a recording that was tuned to anywhere else. */
const [GRID_MHZ, FINE_GRID_MHZ] = [5, 1.25];

const MIN_QUALITY = 0.3;
const SEGMENT = 2 ** 16;
const MARGIN = LTF_END + 2 * SEARCH;

/** Channels of one PPDU start this close together. */
const TOGETHER = 12;

/** A copy that is 30 dB weaker than the PPDU is an image, not one of its channels. */
const MIN_POWER_SHARE = 1e-3;

/** Whether it is so far below all that is in the recording at that time that the resampler may have made it. */
function isImage(recording: Recording, start: number, power: number): boolean {
  const step = recording.rateHz / NARROW_HZ;
  if (step === widthFactor(recording.rateHz)) return false;
  const samples = recording.read(Math.round(start * step), Math.round(LTF_END * step));
  return power < (MIN_POWER_SHARE / 10) * (energyOf(samples) / samples.re.length);
}

/** Every legacy preamble in every channel, in no order, and the start of one that the end of the samples cuts. */
function acquireAll(recording: Recording, gridMhz: number, onProgress?: (share: number) => void) {
  const centresMhz = candidateCentresMhz(recording.rateHz, gridMhz);
  const length = narrowLength(recording);
  const segment = Math.max(4 * MARGIN, SEGMENT / widthFactor(recording.rateHz));
  const found: Found[] = [];
  let cutStart: number | undefined;
  let hasClearStf = false;
  for (let first = 0; first < length; first += segment) {
    const own = Math.min(segment, length - first + SEARCH);
    const searchIn = (samples: ComplexBuffer, c: number) => {
      for (const trigger of findTriggers(samples)) {
        // Neighbouring segments overlap a little, since each may place a trigger slightly differently.
        if (Math.abs(trigger.end - MARGIN - own / 2) > own / 2 + SEARCH) continue;
        const stfEnd = first - MARGIN + trigger.end;
        // A steady tone, and noise that is all but over, also stop repeating where the samples do.
        const isClearStf = trigger.likeness > 0.6 && stfEnd > STF_END / 2 && stfEnd + 3 * STF_PERIOD < length;
        hasClearStf ||= isClearStf;
        if (isClearStf && stfEnd + LTF_END - STF_END > length) cutStart = Math.max(0, stfEnd - STF_END);
        const one = withScratch(() => acquire(samples, trigger));
        const start = first - MARGIN + one.start;
        if (
          one.quality >= MIN_QUALITY &&
          start + LTF_END <= length + TOGETHER &&
          !isImage(recording, start, one.power)
        )
          found.push({ ...one, start, centreMhz: centresMhz[c] });
      }
    };
    withScratch(() => channelize(recording, centresMhz, first - MARGIN, own + 2 * MARGIN).forEach(searchIn));
    onProgress?.(Math.min(1, (first + segment) / length));
  }
  return { found, cutStart, hasClearStf };
}

/** A channel that is off by 5 or 10 MHz also sees the preamble, but fits it less well. */
function bestOfRivals(found: Found[]): Found[] {
  const sorted = found.toSorted((a, b) => a.start - b.start);
  return sorted.filter((one, n) => {
    for (const direction of [-1, 1]) {
      for (let at = n + direction; Math.abs(sorted[at]?.start - one.start) < LTF_END; at += direction) {
        const other = sorted[at];
        const isBetter = other.quality > one.quality || (other.quality === one.quality && at < n);
        if (isBetter && Math.abs(other.centreMhz - one.centreMhz) < 20) return false;
        if (Math.abs(other.start - one.start) <= TOGETHER && one.power < MIN_POWER_SHARE * other.power)
          return false;
      }
    }
    return true;
  });
}

/** That of a clean channel tells two PPDUs apart that start at once. */
const signatureIn = (recording: Recording, one: Found) =>
  one.quality > 0.8
    ? withScratch(() => signatureOf(recording, { start: one.start, channels: [one] }))
    : undefined;

/** The PPDUs that may be in a recording, by their start. */
export function search(recording: Recording, onProgress?: (share: number) => void) {
  const onGrid = acquireAll(recording, GRID_MHZ, onProgress);
  const isOffGrid = onGrid.hasClearStf && !onGrid.found.some(({ quality }) => quality >= SURE);
  const { found, cutStart } = isOffGrid ? acquireAll(recording, FINE_GRID_MHZ, onProgress) : onGrid;
  const groups: { members: Found[]; signature?: string }[] = [];
  for (const one of bestOfRivals(found)) {
    const near = groups
      .slice(-16)
      .filter(
        ({ members: [first] }) =>
          one.start - first.start <= TOGETHER && (one.centreMhz - first.centreMhz) % 20 === 0,
      );
    const signature = near.length ? signatureIn(recording, one) : undefined;
    const group = near.find(
      (other) =>
        !signature ||
        (other.signature ??= signatureIn(recording, other.members[0]) ?? signature) === signature,
    );
    if (group) group.members.push(one);
    else groups.push({ members: [one], signature });
  }
  const candidates = groups.map(({ members }): Candidate => ({
    start: median(Float64Array.from(members, ({ start }) => start)),
    channels: members
      .toSorted((a, b) => a.centreMhz - b.centreMhz)
      .map(({ centreMhz, step }) => ({ centreMhz, step })),
    quality: Math.max(...members.map(({ quality }) => quality)),
  }));
  return { candidates, cutStart };
}
