// The PPDUs of a capture: which frames each carried, and how long it lasted.
import { valueOf, type Capture } from '../../../../files/capture/pages';
import { timeReported, type Reported, type Timing } from '../../../ppdu/reported';
import { aMpduOctets } from '../../../spec/frames/a-mpdu';
import { MAX_PPDU_NS, sifsNs } from '../../../spec/timing';
import { FCS_STATES, PHYS, TYPE_NAMES } from '../summary';
import { headerOf, type Header } from './header';
import { orderedBy, reportOf } from './report';

/** No PPDU is looked for further to each side of a frame. */
const MOST_FRAMES = 4096;

/** How much later than its PPDU a host may stamp a frame, and a radio's own clock. */
const HOST_SLACK_NS = 20e6;
const ANSWER_SLACK_NS = { tsft: 100e3, host: 1e6 };

const AGGREGATES = PHYS.map((phy) => phy !== null && phy !== 'non-HT');
const SOLICITS = TYPE_NAMES.map((name) => name.endsWith('Trigger') && !name.startsWith('MU-RTS'));

export const isSound = (capture: Capture, frame: number) =>
  FCS_STATES[valueOf(capture, 'fcs', frame)] !== 'bad';

/** -1 if it is not known. A TA may have the group bit set to signal a bandwidth. */
export function addressOf(capture: Capture, column: 'ta' | 'ra', frame: number): number {
  const address = isSound(capture, frame) ? valueOf(capture, column, frame) : -1;
  return column === 'ta' && address >= 0 ? address - (address % 2) : address;
}

const gapNs = (capture: Capture, from: number, to: number) =>
  valueOf(capture, 'timeNs', to) - valueOf(capture, 'timeNs', from);

/** What the index can tell without reading two frames that follow each other. */
function mayShare(capture: Capture, frame: number): boolean {
  if (frame < 0 || frame + 1 >= capture.frameCount) return false;
  const phy = valueOf(capture, 'phy', frame);
  const [a, b] = [addressOf(capture, 'ta', frame), addressOf(capture, 'ta', frame + 1)];
  return (
    AGGREGATES[phy] &&
    phy === valueOf(capture, 'phy', frame + 1) &&
    (a === b || a < 0 || b < 0) &&
    !(Math.abs(gapNs(capture, frame, frame + 1)) > HOST_SLACK_NS)
  );
}

/** The A-MPDUs of an MU PPDU have one time, but may each have a reference number. */
function share(capture: Capture, a: Header, b: Header, isMu: boolean): boolean {
  if (a.frequencyMhz !== b.frequencyMhz) return false;
  const isAtOnce = a.tsftUs && b.tsftUs ? a.tsftUs === b.tsftUs : gapNs(capture, a.frame, b.frame) === 0;
  if (a.reference === undefined && b.reference === undefined) return isAtOnce && a.octets > 0 && b.octets > 0;
  return (a.reference === b.reference && !a.isLast) || (isMu && isAtOnce);
}

function headersAround(capture: Capture, own: Header, isMu: boolean): Header[] {
  const walk = (step: number) => {
    const found: Header[] = [];
    for (let last = own; found.length < MOST_FRAMES;) {
      if (!mayShare(capture, last.frame + Math.min(0, step))) break;
      const next = headerOf(capture, last.frame + step);
      if (!(step > 0 ? share(capture, last, next, isMu) : share(capture, next, last, isMu))) break;
      found.push((last = next));
    }
    return found;
  };
  return [...walk(-1).reverse(), own, ...walk(1)];
}

function psduOf(headers: Header[], { phy }: Reported): number | string {
  const [{ reference, octets }] = headers;
  if (headers.every((one) => !one.octets)) return 'The capture has no PSDU to give the length.';
  if (headers.length > MOST_FRAMES) return 'More frames have this time or reference than a PPDU carries.';
  if (headers.at(-1)?.isLast === false) return 'The capture lacks the end of this A-MPDU.';
  const isBare = phy === 'non-HT' || (phy === 'HT' && reference === undefined && headers.length === 1);
  return isBare ? octets : aMpduOctets(headers.map((one) => one.octets));
}

/** The Trigger in the PPDU before, past the answers of other stations. */
function triggerBefore(capture: Capture, first: number, last: number): number | undefined {
  let sound = first;
  while (sound < last && addressOf(capture, 'ra', sound) < 0) sound++;
  const [station, ap] = [addressOf(capture, 'ta', sound), addressOf(capture, 'ra', sound)];
  let isPastAnswers = false;
  for (let frame = first - 1; frame >= Math.max(0, first - MOST_FRAMES); frame--) {
    if (isPastAnswers && !mayShare(capture, frame)) break;
    const [ta, ra] = [addressOf(capture, 'ta', frame), addressOf(capture, 'ra', frame)];
    if (ta >= 0 && (ta === ap || ap < 0)) {
      const isForIt = ra === station || ra % 2 === 1 || station < 0;
      if (SOLICITS[valueOf(capture, 'type', frame)] && isForIt) return frame;
      isPastAnswers = true;
    } else if (!AGGREGATES[valueOf(capture, 'phy', frame)] || (ra >= 0 && (ra !== ap || ta === station)))
      break;
  }
  return undefined;
}

/** Whichever end of the PPDUs the times mark, they lie no further apart than both PPDUs and a SIFS. */
function triggered(capture: Capture, headers: Header[], { phy }: Reported) {
  const [own] = headers;
  const frame = triggerBefore(capture, own.frame, own.frame + headers.length - 1);
  if (frame === undefined) return undefined;
  const trigger = headerOf(capture, frame);
  const [before, order] = [reportOf(capture, trigger), orderedBy(trigger, phy)];
  if (!order || trigger.frequencyMhz !== own.frequencyMhz) return undefined;
  const timing = timeReported(order, 0);
  const asked = before.phy === 'non-HT' ? timeReported(before, trigger.octets) : '';
  if (typeof timing === 'string') return undefined;
  const hasTsft = own.tsftUs && trigger.tsftUs;
  const apartNs = hasTsft ? 1000 * (own.tsftUs - trigger.tsftUs) : gapNs(capture, frame, own.frame);
  const bothNs = (typeof asked === 'string' ? MAX_PPDU_NS : asked.ppduNs) + sifsNs(5) + timing.ppduNs;
  return Math.abs(apartNs) > bothNs + ANSWER_SLACK_NS[hasTsft ? 'tsft' : 'host']
    ? undefined
    : { frame, timing };
}

function findPpdu(capture: Capture, frame: number) {
  const own = headerOf(capture, frame);
  const seen = reportOf(capture, own);
  const headers = headersAround(capture, own, seen.kind === 'mu');
  const { frame: first, reference, tsftUs, hasSignal, frequencyMhz, isCut, hasOtherClock } = headers[0];
  // All its frames must get the same answer, so the first speaks for the PPDU.
  const reported = first === frame ? seen : reportOf(capture, headerOf(capture, first));
  const { phy, kind, lSigLength } = reported;
  const psdu = psduOf(headers, reported);
  const mayBeTb = phy && !lSigLength && (kind ?? 'tb') === 'tb';
  const byTrigger = mayBeTb ? triggered(capture, headers, reported) : undefined;
  let timing: Timing = byTrigger?.timing ?? timeReported(reported, psdu);
  if (isCut) timing = 'The radio header is cut short or damaged.';
  else if (hasOtherClock) timing = 'The channel is one of half, quarter or double rate.';
  if (typeof timing !== 'string' && !timing.isAnnounced && phy !== 'non-HT') {
    const isAlone = reference !== undefined && headers.length === 1 && headers[0].isLast;
    timing = { ...timing, assumed: [...timing.assumed, ...(isAlone ? [] : ['aggregation'])] };
  }
  const announcer = byTrigger ? 'Trigger' : kind === 'elr' && reported.dataSymbols ? 'ELR-SIG' : 'L-SIG';
  return {
    ...{ first, last: first + headers.length - 1, tsftUs, hasSignal, frequencyMhz, reported },
    psduOctets: typeof psdu === 'number' ? psdu : undefined,
    triggerFrame: byTrigger?.frame,
    isTriggered: byTrigger !== undefined || kind === 'tb',
    ...(typeof timing === 'string'
      ? { timed: undefined, from: undefined, whyNot: timing }
      : { timed: timing, from: timing.isAnnounced ? announcer : 'rate and length', whyNot: undefined }),
  };
}

export type Ppdu = ReturnType<typeof findPpdu>;

const recent = new WeakMap<Capture, Ppdu>();

/** The last is kept, so that going through the frames in order reads each only once or twice. */
export function ppduOf(capture: Capture, frame: number): Ppdu {
  let ppdu = recent.get(capture);
  if (!ppdu || frame < ppdu.first || frame > ppdu.last)
    recent.set(capture, (ppdu = findPpdu(capture, frame)));
  return ppdu;
}
