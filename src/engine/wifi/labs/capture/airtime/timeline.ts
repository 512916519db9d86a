import { clamp, indices } from '../../../../core/collections';
import type { LaneEvents, LaneEventType } from '../../../../core/events';
import { valueOf, type Capture } from '../../../../files/capture/pages';
import { macAddress } from '../../../spec/frames/fields';
import { describeCapture, example, rowsOf } from '../run';
import { familyOf, TYPE_NAMES } from '../summary';
import { fitsOf, leadUsOf, MARKS, ppdusOf, senderOf, timesOf, type Mark } from './placing';
import { isSound, type Ppdu } from './ppdus';

/** Of the frames that pass the filter. The fewer pass, the more of the file each one takes to read. */
export const STRETCH_FRAMES = { most: 20_000, fewest: 2000 };

/** With more transmitters, the last lane is for all the others. */
export const MOST_LANES = 10;

/** What the times mark is judged on so many frames, whatever the filter. */
const JUDGED_FRAMES = 3000;

/** A PPDU goes by its first sound data frame, or else by its first sound frame. */
function contentsOf(capture: Capture, { first, last }: Ppdu) {
  const sound = indices(last - first + 1).flatMap((n) => (isSound(capture, first + n) ? first + n : []));
  const types = (sound.length ? sound : [first]).map((frame) => valueOf(capture, 'type', frame));
  return {
    type: types.find((type) => familyOf(type) === 'data') ?? types[0],
    isLost: sound.length <= last - first,
  };
}

/** Radiotap defines TSFT as the start of the MPDU, and a host's time has no definition. */
function markOf(capture: Capture, from: number, isTsft: boolean, given?: string) {
  const first = Math.max(0, Math.min(from, capture.frameCount - JUDGED_FRAMES));
  const frames = indices(Math.min(JUDGED_FRAMES, capture.frameCount)).map((n) => first + n);
  const { fits, responses } = fitsOf(capture, ppdusOf(capture, frames).ppdus);
  const fitOf = (mark: Mark) => fits[MARKS.indexOf(mark)];
  const usual: Mark = isTsft ? 'data' : 'start';
  const best = MARKS.reduce((a, b) => (fitOf(b) > fitOf(a) ? b : a), usual);
  const mark = MARKS.find((one) => one === given) ?? (2 * fitOf(best) >= responses ? best : usual);
  return { mark, fitting: fitOf(mark), responses };
}

/** The time that at least one of some spans covers. They come in order of their start. */
function coveredUs(spans: { start: number; end: number }[]): number {
  let [total, reach] = [0, -Infinity];
  for (const { start, end } of spans) {
    total += Math.max(0, end - Math.max(start, reach));
    reach = Math.max(reach, end);
  }
  return total;
}

/** A table of distinct values, and what gives the position of one in it. */
function tableOf<T>(): [T[], (key: string | number, make: () => T) => number] {
  const [values, positions] = [[] as T[], new Map<string | number, number>()];
  return [
    values,
    (key, make) => {
      if (!positions.has(key)) positions.set(key, values.push(make()) - 1);
      return positions.get(key) as number;
    },
  ];
}

type Bar = { start: number; end: number; address: number };

/** The busiest transmitters by their address, and then all others with those that are not known. */
function lanesOf(bars: Bar[]) {
  const loads = new Map<number, number>();
  // A PPDU without a duration counts for a little, so that it can break a tie.
  for (const { address, start, end } of bars) loads.set(address, (loads.get(address) ?? 0) + end - start + 1);
  const known = [...loads].filter(([address]) => address >= 0).sort((a, b) => b[1] - a[1]);
  const hasRest = loads.has(-1) || known.length > MOST_LANES;
  const named = known
    .slice(0, MOST_LANES - Number(hasRest))
    .map(([address]) => address)
    .sort((a, b) => (macAddress(a) < macAddress(b) ? -1 : 1));
  const laneOf = ({ address }: Bar) => (named.includes(address) ? named.indexOf(address) : named.length);
  const others = known.length - named.length;
  const rest = others ? `${others} others${loads.has(-1) ? ', unknown' : ''}` : 'Unknown';
  const lanes = [...named.map(macAddress), ...(hasRest ? [rest] : [])].map((name, lane) => ({
    name,
    busyUs: coveredUs(bars.filter((bar) => laneOf(bar) === lane)),
  }));
  return { lanes, laneOf };
}

function layOut(capture: Capture, filter: string, firstPosition: number, size: number, givenMark?: string) {
  const frames = rowsOf(filter, firstPosition, size, capture).map(({ number }) => number - 1);
  const { ppdus, picks } = ppdusOf(capture, frames);
  const { timesUs, isTsft } = timesOf(capture, ppdus);
  const marking = markOf(capture, frames[0] ?? 0, isTsft, givenMark);
  const bars = ppdus
    .map((ppdu, n) => {
      const start = timesUs[n] - leadUsOf(ppdu, marking.mark);
      const end = start + (ppdu.timed?.ppduNs ?? 0) / 1000;
      return { ppdu, pick: picks[n], start, end, ...senderOf(capture, ppdu), ...contentsOf(capture, ppdu) };
    })
    .filter(({ start }) => Number.isFinite(start))
    .sort((a, b) => a.start - b.start);

  const { lanes, laneOf } = lanesOf(bars);
  const [types, typeAt] = tableOf<LaneEventType>();
  const [senders, senderAt] = tableOf<string | null>();
  const [bases, basisAt] = tableOf<{ from?: string; assumed: string[]; whyNot?: string }>();
  const column = (value: (bar: (typeof bars)[number]) => number) => new Float64Array(bars.map(value));
  const events = {
    ...{ lanes, types },
    type: column(({ type, isInferred, ppdu: { timed } }) =>
      typeAt(4 * type + 2 * Number(isInferred) + Number(!timed), () => ({
        ...{ kind: familyOf(type), name: TYPE_NAMES[type], isInferred },
        isTick: !timed,
      })),
    ),
    radio: column(laneOf),
    start: column(({ start }) => start),
    end: column(({ end }) => end),
    isLost: column(({ isLost }) => Number(isLost)),
    endUs: bars.reduce((latest, { end }) => Math.max(latest, end), bars[0]?.start ?? 0),
  } satisfies LaneEvents;
  return {
    ...events,
    ...{ senders, bases, isTsft, ...marking },
    fromUs: bars[0]?.start ?? 0,
    busyUs: coveredUs(bars),
    /** Frames go by their numbers. `pick` is the first that passes the filter. */
    first: column(({ ppdu }) => ppdu.first + 1),
    last: column(({ ppdu }) => ppdu.last + 1),
    pick: column(({ pick }) => pick + 1),
    sender: column(({ address }) => senderAt(address, () => (address < 0 ? null : macAddress(address)))),
    basis: column(({ ppdu: { from, timed, whyNot } }) =>
      basisAt(whyNot ?? `${from} ${timed?.assumed}`, () => ({ from, assumed: timed?.assumed ?? [], whyNot })),
    ),
    ticks: bars.filter(({ ppdu }) => !ppdu.timed).length,
    /** The PPDUs that have no time, and so are left out. */
    unplaced: ppdus.length - bars.length,
    channels: new Set(ppdus.map(({ frequencyMhz }) => frequencyMhz).filter(Boolean)).size,
    /** Among the frames that pass the filter. */
    stretch: { firstPosition, frames: frames.length, from: frames[0] + 1, to: (frames.at(-1) ?? 0) + 1 },
  };
}

export type CaptureTimeline = ReturnType<typeof layOut>;

const recent = new WeakMap<Capture, { key: string; timeline: CaptureTimeline }>();

/** The PPDUs of the stretch of the capture that has the frame at `position` among those that pass the filter. */
export function timelineOf(filter: string, position: number, mark?: string, capture = example()) {
  const { matchCount, frameCount } = describeCapture(capture, filter);
  const { most, fewest } = STRETCH_FRAMES;
  const size = frameCount <= most ? most : clamp(Math.ceil((most * matchCount) / frameCount), fewest, most);
  const firstPosition = size * Math.floor(Math.max(0, position) / size);
  const key = JSON.stringify([filter, firstPosition, mark]);
  let known = recent.get(capture);
  if (known?.key !== key)
    recent.set(capture, (known = { key, timeline: layOut(capture, filter, firstPosition, size, mark) }));
  return known.timeline;
}
