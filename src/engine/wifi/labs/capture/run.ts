import { memoize } from '../../../core/collections';
import { error, type Finding } from '../../../core/finding';
import { messageOf } from '../../../core/input-error';
import type { RunContext } from '../../../core/lab';
import { sourceOf } from '../../../files/bytes';
import { writePcapng, type Packet } from '../../../files/capture/write';
import { PAGE_FRAMES, valueOf, type Capture } from '../../../files/capture/pages';
import { readCapture } from './read';
import { devicesOf } from './devices';
import { rowOf } from './dissect';
import { elementGroups } from './element-rows';
import { examplePackets } from './example';
import { filterWord, matchFrames } from './filter';
import { describeFrame } from './frame';
import type { CaptureConfig } from './lab';
import { decodeHeader } from './mac-frames';
import { ASSUMED } from '../../spec/radiotap/sources';
import { familyOf, hasMacHeader, TYPE_NAMES } from './summary';
import { tonesOfTrigger } from './tones';

type Context = RunContext<Capture>;

export const example = memoize(() =>
  readCapture('The example', sourceOf(writePcapng({ packets: examplePackets() })), 'pcapng'),
);

/** How many frames there are of each type, from the most. */
function countTypes(capture: Capture) {
  const counts = new Map<string, number>();
  const byCode = new Uint32Array(TYPE_NAMES.length);
  capture.pages.forEach(({ type }, page) => {
    for (let n = Math.min(PAGE_FRAMES, capture.frameCount - page * PAGE_FRAMES) - 1; n >= 0; n--)
      byCode[type[n]]++;
  });
  TYPE_NAMES.forEach(
    (type, code) => byCode[code] && counts.set(type, (counts.get(type) ?? 0) + byCode[code]),
  );
  return [...counts].map(([type, frames]) => ({ type, frames })).sort((a, b) => b.frames - a.frames);
}

const surveys = new WeakMap<
  Capture,
  { types: ReturnType<typeof countTypes>; filter?: string; matches: Uint32Array; findings: Finding[] }
>();

/** It is kept while the user steps through the frames. A filter that cannot be read hides nothing. */
function survey(capture: Capture, filter: string) {
  const known = surveys.get(capture) ?? {
    types: countTypes(capture),
    filter: undefined,
    matches: new Uint32Array(),
    findings: [],
  };
  surveys.set(capture, known);
  if (known.filter === filter) return known;
  try {
    return Object.assign(known, { filter, matches: matchFrames(capture, filter), findings: [] });
  } catch (thrown) {
    const findings = [
      error('filter', messageOf(thrown), ASSUMED.writers, { label: 'Clear it', patch: { filter: '' } }),
    ];
    return Object.assign(known, { filter, matches: matchFrames(capture, ''), findings });
  }
}

export function describeCapture(capture: Capture, filter: string) {
  const { name, container, frameCount, epochS } = capture;
  const { types, matches } = survey(capture, filter);
  const timeNs = (frame: number) => (frameCount && valueOf(capture, 'timeNs', frame)) || 0;
  return {
    name,
    container,
    frameCount,
    matchCount: matches.length,
    /** Of the first frame, since 1970. */
    startS: epochS + timeNs(0) / 1e9,
    durationS: Math.max(0, timeNs(frameCount - 1) - timeNs(0)) / 1e9,
    types,
  };
}

/** Some lines of the list, by their place among the frames that pass the filter. */
export const rowsOf = (filter: string, first: number, count: number, file = example()) =>
  Array.from(survey(file, filter).matches.subarray(first, first + count), (frame) => rowOf(file, frame));

/** The place of the frame that is shown, among those that pass the filter. */
function positionIn(matches: Uint32Array, config: CaptureConfig): number {
  const next = matches.findIndex((frame) => frame + 1 >= config.frame);
  return next < 0 ? matches.length - 1 : next;
}

/** From 0. Undefined if none passes the filter. */
export function shownFrame(config: CaptureConfig, file: Capture): number | undefined {
  const { matches } = survey(file, config.filter);
  return matches[positionIn(matches, config)];
}

export function run(config: CaptureConfig, { file = example() }: Context = {}) {
  const { matches, findings, types } = survey(file, config.filter);
  const position = positionIn(matches, config);
  const frame = matches.length ? describeFrame(file, matches[position], config) : undefined;
  const { trigger, multiStaBa, ndpa, ...radiotap } = frame?.words ?? {};
  const hasHeader = frame && hasMacHeader(valueOf(file, 'type', matches[position]));
  const { findings: ofDevices, ...devices } = devicesOf(file, config.uhrDraft);
  return {
    result: { ...describeCapture(file, config.filter), ...devices, frame: frame?.json ?? null },
    plot: {
      position,
      radiotap,
      mac:
        trigger ??
        multiStaBa ??
        ndpa ??
        (hasHeader ? decodeHeader(frame.withoutFcs, frame.json.phy) : undefined),
      tones: trigger && tonesOfTrigger(trigger.values),
      elements: elementGroups(frame?.elements),
      families: Object.fromEntries(
        types.map(({ type }) => [type, type === 'Reserved' ? 'other' : familyOf(TYPE_NAMES.indexOf(type))]),
      ),
      typeFilters: types.map(({ type }) => `type=${filterWord(type)}`),
    },
    findings: [
      ...file.findings,
      ...findings,
      ...ofDevices,
      ...(frame?.findings ?? []).map((finding) => ({ ...finding, path: 'frame' })),
    ],
  };
}

/** The frames that pass the filter, as they were captured. */
export async function frames(config: CaptureConfig, { file = example() }: Context = {}) {
  const matches = matchFrames(file, config.filter);
  function* packets(): Generator<Packet> {
    for (const frame of matches) {
      const [timeNs, link, originalLength] = (['timeNs', 'link', 'originalLength'] as const).map((key) =>
        valueOf(file, key, frame),
      );
      if (link >= 0) yield { bytes: file.bytesOf(frame), timeNs, link, originalLength };
    }
  }
  return { packets: packets(), epochS: file.epochS, findings: file.findings };
}
