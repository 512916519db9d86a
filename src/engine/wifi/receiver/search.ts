import { hasError } from '../../core/finding';
import { median } from '../../dsp/statistics';
import type { Recording } from '../../files/iq/recording';
import { acquire, LTF_END, SEARCH, STF_END, type Acquisition } from './acquire';
import { candidateCentresMhz, channelize, narrowLength, widthFactor } from './channelize';
import { findTriggers } from './detect';
import { readLSig, type Sighting } from './read-ppdu';

export interface Candidate extends Sighting {
  /** The best of its channels'. */
  quality: number;
}

type Found = Acquisition & { centreMhz: number };

const MIN_QUALITY = 0.3;
const SEGMENT = 2 ** 16;
const MARGIN = LTF_END + 2 * SEARCH;

/** Channels of one PPDU start this close together. */
const TOGETHER = 12;

/** A copy that is 30 dB weaker than the PPDU is an image, not one of its channels. */
const MIN_POWER_SHARE = 1e-3;

/** Every legacy preamble in every channel, in no order, and the start of one that the end of the samples cuts. */
function acquireAll(recording: Recording, onProgress?: (share: number) => void) {
  const centresMhz = candidateCentresMhz(recording.rateHz);
  const length = narrowLength(recording);
  const segment = Math.max(4 * MARGIN, SEGMENT / widthFactor(recording.rateHz));
  const found: Found[] = [];
  let cutStart: number | undefined;
  for (let first = 0; first < length; first += segment) {
    const own = Math.min(segment, length - first + SEARCH);
    channelize(recording, centresMhz, first - MARGIN, own + 2 * MARGIN).forEach((samples, c) => {
      for (const trigger of findTriggers(samples)) {
        // Neighbouring segments overlap a little, since each may place a trigger slightly differently.
        if (Math.abs(trigger.end - MARGIN - own / 2) > own / 2 + SEARCH) continue;
        const guess = first - MARGIN + trigger.end - STF_END;
        const one = acquire(samples, trigger);
        const start = first - MARGIN + one.start;
        if (one.quality >= MIN_QUALITY && start + LTF_END <= length + TOGETHER)
          found.push({ ...one, start, centreMhz: centresMhz[c] });
        if (trigger.likeness > 0.6 && guess + LTF_END > length) cutStart = Math.max(0, guess);
      }
    });
    onProgress?.(Math.min(1, (first + segment) / length));
  }
  return { found, cutStart };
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

/** The L-SIG of a clean channel, by which two PPDUs that start at once are told apart. */
function lSigIn(recording: Recording, one: Found): string | undefined {
  const lSig = one.quality > 0.8 ? readLSig(recording, { start: one.start, channels: [one] }) : undefined;
  return lSig && !hasError(lSig.findings) ? lSig.bits : undefined;
}

/** The PPDUs that may be in a recording, by their start. */
export function search(recording: Recording, onProgress?: (share: number) => void) {
  const { found, cutStart } = acquireAll(recording, onProgress);
  const groups: { members: Found[]; lSig?: string }[] = [];
  for (const one of bestOfRivals(found)) {
    const near = groups
      .slice(-16)
      .filter(
        ({ members: [first] }) =>
          one.start - first.start <= TOGETHER && (one.centreMhz - first.centreMhz) % 20 === 0,
      );
    const lSig = near.length ? lSigIn(recording, one) : undefined;
    const group = near.find(
      (other) => !lSig || (other.lSig ??= lSigIn(recording, other.members[0]) ?? lSig) === lSig,
    );
    if (group) group.members.push(one);
    else groups.push({ members: [one], lSig });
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
