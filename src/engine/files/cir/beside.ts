import { LIGHT_M_PER_NS } from '../../channel/multipath';
import { indices } from '../../core/collections';
import { median } from '../../dsp/statistics';
import { CHANNELS } from '../../uwb/stitching/channels';
import { TAP_NS } from '../../uwb/units';
import type { NumberArray } from '../arrays/array';
import { isCarrier, isFirstRange, isFrameRate, isTapSpacing, type ReadOptions } from '../options';

// What the variables and columns beside some CIRs say of how they were measured.

/** A number, or a list of them, under the file's name for it. */
export interface Named {
  name: string;
  values: ArrayLike<number | string>;
}

/** A value that the file gives, and a note that says where. A note alone says why one is not used. */
export interface Fact {
  key: 'tapNs' | 'firstRangeM' | 'carrierHz' | 'frameRateHz';
  value?: number;
  /** The timestamps that a frame rate is from. */
  timesS?: Float64Array;
  note: string;
}

/** The last part of a name, in small letters and digits. */
export const keyOf = (name: string) =>
  name
    .slice(name.lastIndexOf('.') + 1)
    .toLowerCase()
    .replace('µ', 'u')
    .replace(/[^a-z\d]/g, '');

export const short = (value: number) => Number(value.toPrecision(6));

const SECONDS: Record<string, number | undefined> = { ps: 1e-12, ns: 1e-9, us: 1e-6, ms: 1e-3, s: 1, sec: 1 };
const METRES: Record<string, number | undefined> = { mm: 1e-3, cm: 1e-2, m: 1 };
const HERTZ: Record<string, number | undefined> = { hz: 1, khz: 1e3, mhz: 1e6, ghz: 1e9 };

const names = (stems: string, units: object) =>
  new RegExp(`^(?:${stems})(${Object.keys(units).join('|')})?$`);

const NAMES = {
  rangeAxis: names('(?:range|dist|distance)(?:s|axis|bins?|vec|vector|grid)?|r', METRES),
  delayAxis: names('(?:delay|tau|fasttime)(?:s|axis)??', SECONDS),
  tapTime: names('tap|(?:tap|bin|sample)(?:spacing|period|interval|time)|dt|ts', SECONDS),
  tapRange: names('binlength|binsize|range(?:step|bin|binsize)|dr', METRES),
  tapRate: names('fs|samp(?:le|ling)?(?:rate|freq|frequency)', HERTZ),
  firstRange: names('(?:first|start)range|range(?:start|offset)|frame(?:area)?(?:start|offset)|r0', METRES),
  carrier: names('fc|fcarrier|carrier|(?:carrier|cent(?:er|re)|tx|rf)(?:freq|frequency)', HERTZ),
  frameRate: names('fps|(?:frame|scan|cir|update)rate|framespersecond|fsslow|slowtime(?:rate|fs)', HERTZ),
  frameTime: names('(?:frame|scan)(?:period|interval)', SECONDS),
  times: names(
    '(?:rx|host|unix|slow|frame)?time(?:stamp)?s??|t|ts|tstmp|millis|micros|datetime|date',
    SECONDS,
  ),
};

/** The variables of the same struct, or of one that holds it, come first. */
export function namedBeside(array: NumberArray, all: NumberArray[]): Named[] {
  const isNear = ({ name }: NumberArray) => array.name.startsWith(name.slice(0, name.lastIndexOf('.') + 1));
  const vectors = all.filter(
    (one) =>
      one.re !== array.re && one.columns === 1 && !one.im && one.rows <= 2 ** 16 && !/\d[)}]/.test(one.name),
  );
  const depthOf = (one: NumberArray) => (isNear(one) ? one.name.split('.').length : 0);
  // Another struct may hold settings, but also those of another recording.
  const isOfAnother = ({ name }: NumberArray) =>
    all.some((one) => one.columns > 1 && one.name.startsWith(name.slice(0, name.lastIndexOf('.') + 1)));
  return vectors
    .filter((one) => isNear(one) || !isOfAnother(one))
    .sort((a, b) => depthOf(b) - depthOf(a))
    .map(({ name, re, rows, rowStep }) => ({
      name,
      values: Float64Array.from({ length: Math.min(rows, re.length) }, (_, n) => re[n * rowStep]),
    }));
}

function* matching(all: Named[], pattern: RegExp) {
  for (const { name, values } of all) {
    const match = pattern.exec(keyOf(name));
    if (match) yield { name, values, unit: match[1] ?? '' };
  }
}

/** One that stays the same. A log may print it only once. */
function constantOf(all: Named[], pattern: RegExp) {
  for (const { name, values, unit } of matching(all, pattern)) {
    const [value, other] = new Set(Array.from(values, Number).filter(Number.isFinite));
    if (value !== undefined && other === undefined) return { name, value, unit };
  }
  return undefined;
}

/** The step of some numbers that rise evenly. */
export function evenStep(length: number, at: (n: number) => number): number | undefined {
  const step = (at(length - 1) - at(0)) / (length - 1);
  return indices(length).every((n) => Math.abs(at(n) - at(0) - n * step) < step / 10) ? step : undefined;
}

const roundTripNs = (metres: number) => (2 * metres) / LIGHT_M_PER_NS;

/** A list of ranges or delays, with one for each tap. */
export function axisAmong(all: Named[], fits: (length: number) => boolean) {
  for (const pattern of [NAMES.rangeAxis, NAMES.delayAxis])
    for (const { name, values, unit } of matching(all, pattern)) {
      const step = fits(values.length) && evenStep(values.length, (n) => Number(values[n]));
      if (!step) continue;
      const isRange = pattern === NAMES.rangeAxis;
      // Without a unit, whole steps may be mere numbers of bins.
      const factor = isRange
        ? (METRES[unit] ?? (step < 0.5 ? 1 : NaN))
        : (SECONDS[unit] ?? (step < 1e-6 ? 1 : NaN));
      const tapNs = short(isRange ? roundTripNs(step * factor) : step * factor * 1e9);
      if (!isTapSpacing(tapNs)) continue;
      const read = isRange
        ? `read as ranges in ${unit || 'm'} of a mono-static radar`
        : `read as delays in ${unit || 's'}`;
      const facts: Fact[] = [
        { key: 'tapNs', value: tapNs, note: `The tap spacing is from ${name}, ${read}.` },
      ];
      const firstM = Number(values[0]) * factor;
      if (isRange && isFirstRange(firstM))
        facts.push({
          key: 'firstRangeM',
          value: firstM,
          note: `The first tap is at ${short(firstM)} m, as ${name} says.`,
        });
      return { name, taps: values.length, facts };
    }
  return undefined;
}

const from = (key: Fact['key'], what: string, value: number, shown: string, name: string): Fact => ({
  key,
  value,
  note: `${what}, ${shown}, is from ${name}.`,
});

/** From a single number. One without a unit counts only if just one unit makes sense of it. */
export function tapSpacingAmong(all: Named[]): Fact | undefined {
  const [time, range, rate] = [NAMES.tapTime, NAMES.tapRange, NAMES.tapRate].map((one) =>
    constantOf(all, one),
  );
  // The logs of the PulsON radars give a scan's ends in ps.
  const [start, stop, taps] = [/^tstrt$/, /^tstp$/, /^nscn$/].map(
    (one) => constantOf(all, one)?.value ?? NaN,
  );
  const spacings = [
    time && { ...time, ns: time.value * 1e9 * (SECONDS[time.unit] ?? 1) },
    range && {
      ...range,
      ns: roundTripNs(range.value * (METRES[range.unit] ?? (range.value < 0.5 ? 1 : NaN))),
    },
    rate && { ...rate, ns: 1e9 / (rate.value * (HERTZ[rate.unit] ?? 1)) },
    { name: 'Tstrt, Tstp and Nscn, read in ps', ns: (stop - start) / taps / 1000 },
  ];
  // A slower rate is more likely that of IQ samples.
  const found = spacings.find((one) => one && isTapSpacing(one.ns) && one.ns <= 2.1);
  return found && from('tapNs', 'The tap spacing', short(found.ns), `${short(found.ns)} ns`, found.name);
}

function carrierAmong(all: Named[], isDecawave: boolean): Fact | undefined {
  const said = constantOf(all, NAMES.carrier);
  const hz = said && said.value * (HERTZ[said.unit] ?? (said.value < 100 ? 1e9 : said.value < 1e5 ? 1e6 : 1));
  if (said && hz && isCarrier(hz))
    return from('carrierHz', 'The carrier', hz, `${short(hz / 1e6)} MHz`, said.name);
  const channel = constantOf(all, /^(?:uwb)?(?:ch|chan|channel)$/);
  // A small number may as well count antennas.
  const mhz = channel && (isDecawave || [5, 9].includes(channel.value)) && CHANNELS[channel.value]?.centerMhz;
  if (!channel?.value || !mhz) return undefined;
  return from(
    'carrierHz',
    'The carrier',
    mhz * 1e6,
    `${mhz} MHz`,
    `${channel.name}, read as UWB channel ${channel.value}`,
  );
}

/** Of a list of times: its unit in seconds, if its name or its size leaves no doubt. */
function unitOfTimes(name: string, unit: string, first: number, step: number): string | undefined {
  const byName = unit || { tstmp: 'ms', millis: 'ms', micros: 'us' }[keyOf(name)];
  const sinceEpoch = ['s', 'ms', 'us', 'ns'].find(
    (one) => Math.abs(first * Number(SECONDS[one]) - 1.9e9) < 0.6e9,
  );
  // A counter of 32 bits may pass for seconds since 1970, but not with a frame every few seconds.
  const isEpoch = sinceEpoch !== 's' || step < 5;
  return byName ?? (isEpoch ? sinceEpoch : undefined) ?? (step < 1 ? 's' : undefined);
}

function rateOfTimes({ name, values, unit }: Named & { unit: string }): Fact | undefined {
  const isText = typeof values[0] === 'string';
  const times = Float64Array.from(values, (value) =>
    isText
      ? Date.parse(
          String(value)
            .replace(/^(?=\d\d:)/, '1970-01-01T')
            .replace(' ', 'T'),
        )
      : Number(value),
  );
  const steps = times.subarray(1).map((time, n) => time - times[n]);
  const rising = steps.filter((step) => step > 0);
  if (!rising.length || rising.length < 0.9 * steps.length) return undefined;
  const usual = median(rising);
  // A clock of whole milliseconds rounds each step, but not their mean.
  const even = rising.filter((step) => Math.abs(step - usual) <= usual / 2);
  const mean = even.reduce((all, step) => all + step) / even.length;
  const own = isText ? 'ms' : unitOfTimes(name, unit, times[0], mean);
  if (!own)
    return {
      key: 'frameRateHz',
      note: `${name} rises by ${short(mean)} a CIR, but has no unit, so it gives no frame rate.`,
    };
  const hz = short(1 / (mean * Number(SECONDS[own])));
  const uneven = steps.length - even.length;
  const fact = from(
    'frameRateHz',
    'The frame rate',
    hz,
    `${hz} a second`,
    isText ? name : `${name}, read in ${own}`,
  );
  const timesS = times.map((time) => time * Number(SECONDS[own]));
  const gaps = uneven ? ` Of its ${steps.length} steps, ${uneven} differ by more than half.` : '';
  return isFrameRate(hz) ? { ...fact, note: fact.note + gaps, timesS } : undefined;
}

function frameRateAmong(all: Named[], labels: Named[]): Fact | undefined {
  const [rate, time] = [NAMES.frameRate, NAMES.frameTime].map((one) => constantOf(all, one));
  const said = [
    rate && { ...rate, hz: rate.value * (HERTZ[rate.unit] ?? 1) },
    time && { ...time, hz: 1 / (time.value * (SECONDS[time.unit] ?? (time.value < 1 ? 1 : NaN))) },
  ].find((one) => one && isFrameRate(one.hz));
  if (said) return from('frameRateHz', 'The frame rate', said.hz, `${short(said.hz)} a second`, said.name);
  return timingOf(labels);
}

/** What the timestamps among some labels give. */
export function timingOf(labels: Named[]): Fact | undefined {
  const timed = [...matching(labels, NAMES.times)].flatMap((times) => rateOfTimes(times) ?? []);
  return timed.find(({ value }) => value) ?? timed[0];
}

/** `labels` have a value for each CIR. */
export function radarFacts(
  beside: Named[],
  labels: Named[],
  { tapNs = TAP_NS }: ReadOptions,
  hasFirstPath: boolean,
): Fact[] {
  const all = [...labels, ...beside];
  const first = constantOf(all, NAMES.firstRange);
  const firstM = first ? first.value * (METRES[first.unit] ?? (Math.abs(first.value) < 10 ? 1 : NaN)) : NaN;
  return [
    carrierAmong(all, hasFirstPath && Math.abs(tapNs / TAP_NS - 1) < 0.01),
    frameRateAmong(all, labels),
    first && isFirstRange(firstM)
      ? from('firstRangeM', 'The range of the first tap', firstM, `${short(firstM)} m`, first.name)
      : undefined,
  ].filter((fact) => fact !== undefined);
}
