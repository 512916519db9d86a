// Where in time the PPDUs lie, and who sent those that do not say.
import { valueOf, type Capture } from '../../../../files/capture/pages';
import { sifsNs } from '../../../spec/timing';
import { isDsss } from '../airtime';
import { TYPE_NAMES } from '../summary';
import { addressOf, ppduOf, type Ppdu } from './ppdus';

/** What the time of a frame marks. `by-direction` is the start of a PPDU that was sent, and the end of one received. */
export const MARKS = ['start', 'data', 'end', 'by-direction'] as const;
export type Mark = (typeof MARKS)[number];

/** Past this, TSFT was reset or is that of another radio. */
const MOST_DRIFT_US = 100_000;

/** Times are whole microseconds, and L-SIG rounds up to four. */
const FIT_US = 4.5;
const LONGEST_EXTENSION_US = 20;

/** No answer comes later: the longest frame of DSSS, and a slow host. */
const ANSWER_WITHIN_US = 50_000;

const typeOf = (capture: Capture, frame: number) => TYPE_NAMES[valueOf(capture, 'type', frame)];

/** As in the list of frames. */
const hostUsOf = (capture: Capture, frame: number) =>
  (valueOf(capture, 'timeNs', frame) - (valueOf(capture, 'timeNs', 0) || 0)) / 1000;

/** The time of each PPDU: TSFT where there is one, moved onto the host's time. It is NaN if the capture has neither. */
export function timesOf(capture: Capture, ppdus: Ppdu[]) {
  const stamps = new Set(ppdus.map(({ tsftUs }) => tsftUs).filter(Boolean));
  const isTsft = stamps.size > 1 || (stamps.size === 1 && ppdus.length === 1);
  let [tsftToUs, hostToUs] = [NaN, 0];
  const timesUs = ppdus.map(({ first, tsftUs }) => {
    const hostUs = hostUsOf(capture, first);
    if (!isTsft || !tsftUs) return hostUs + hostToUs;
    if (Number.isNaN(tsftToUs) || Math.abs(tsftUs + tsftToUs - hostUs) > MOST_DRIFT_US)
      tsftToUs = (hostUs || 0) - tsftUs;
    hostToUs = tsftUs + tsftToUs - hostUs || 0;
    return tsftUs + tsftToUs;
  });
  return { timesUs, isTsft };
}

/** How long after the start of a PPDU its time is. Only a frame that was received has a signal. */
export function leadUsOf({ timed, hasSignal }: Ppdu, mark: Mark): number {
  if (!timed || mark === 'start' || (mark === 'by-direction' && !hasSignal)) return 0;
  return (mark === 'data' ? timed.preambleNs : timed.ppduNs) / 1000;
}

/** Whether a frame is the Ack, BlockAck or CTS that the frame before it asks for. */
function answers(capture: Capture, frame: number): boolean {
  const type = typeOf(capture, frame);
  if (!frame || !(type === 'CTS' || type.endsWith('Ack')) || type.includes('+')) return false;
  const [asker, before] = [addressOf(capture, 'ta', frame - 1), typeOf(capture, frame - 1)];
  return (
    asker >= 0 &&
    asker === addressOf(capture, 'ra', frame) &&
    (type === 'CTS') === before.includes('RTS') &&
    !(Math.abs(hostUsOf(capture, frame) - hostUsOf(capture, frame - 1)) > ANSWER_WITHIN_US)
  );
}

/** -1 if it cannot be told. */
export function senderOf(capture: Capture, { first, last }: Ppdu): { address: number; isInferred: boolean } {
  for (let frame = first; frame <= last; frame++) {
    const address = addressOf(capture, 'ta', frame);
    if (address >= 0) return { address, isInferred: false };
  }
  const asked = answers(capture, first) ? addressOf(capture, 'ra', first - 1) : -1;
  return asked % 2 === 0 ? { address: asked, isInferred: true } : { address: -1, isInferred: false };
}

/** For each mark, how many of the responses it puts a SIFS after the PPDU that they answer. */
export function fitsOf(capture: Capture, ppdus: Ppdu[]) {
  const { timesUs } = timesOf(capture, ppdus);
  const fits = MARKS.map(() => 0);
  let responses = 0;
  ppdus.forEach((ppdu, n) => {
    const before = ppdus[n - 1] as Ppdu | undefined;
    if (!before?.timed || !ppdu.timed) return;
    if (!(ppdu.isTriggered ? !before.isTriggered : answers(capture, ppdu.first))) return;
    responses++;
    const { ppduNs, assumed } = before.timed;
    // The 10 µs of 2.4 GHz follow a signal extension of 6, except in DSSS.
    const dueUs = (ppduNs + sifsNs(isDsss(before) ? 2.4 : 5)) / 1000;
    const openUs = assumed.includes('packet extension') ? LONGEST_EXTENSION_US : 0;
    MARKS.forEach((mark, position) => {
      const lateUs = timesUs[n] - leadUsOf(ppdu, mark) - (timesUs[n - 1] - leadUsOf(before, mark)) - dueUs;
      fits[position] += Number(lateUs > -FIT_US && lateUs < FIT_US + openUs);
    });
  });
  return { fits, responses };
}

/** The PPDUs of some frames in rising order, each with the first of those frames that it carried. */
export function ppdusOf(capture: Capture, frames: Iterable<number>) {
  const [ppdus, picks]: [Ppdu[], number[]] = [[], []];
  for (const frame of frames) {
    if (frame <= (ppdus.at(-1)?.last ?? -1)) continue;
    ppdus.push(ppduOf(capture, frame));
    picks.push(frame);
  }
  return { ppdus, picks };
}
