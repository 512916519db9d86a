import { expect, test } from 'vitest';
import { validVector } from '../../testing/vectors';
import { indices } from '../core/collections';
import { parseConfig } from '../core/config';
import type { Lab } from '../core/lab';
import type { Config } from '../core/param';
import { seededRandom } from '../dsp/random';
import { formatById } from '../formats';
import { encode } from '../bits/encode';
import { labById } from '../labs';
import { detailsOf } from '../mac/lab/details';
import type { PackedTrace } from '../mac/lab/timeline';
import { profileOf } from '../uwb/profile/profile';
import { reportSize } from '../uwb/profile/size';
import type { DruConfig } from '../wifi/labs/dru/params';
import { allocationFindings } from '../wifi/labs/dru/rules';
import { placeAll } from '../wifi/labs/dru/tones/run';
import type { LinkConfig } from '../wifi/labs/link/lab';
import { run as runLink, sweep } from '../wifi/labs/link/run';
import type { PreambleConfig } from '../wifi/labs/preamble/params';
import { vectorOf } from '../wifi/labs/preamble/vector';
import { rateMbpsOf } from '../wifi/ppdu/loads';
import { planPpdu, type Plan } from '../wifi/ppdu/plan';
import { brokenRules } from '../wifi/ppdu/rules';
import { triggerOf } from '../wifi/ppdu/trigger';
import type { PpduKind } from '../wifi/ppdu/vector';
import { subjectsOf } from './carry';
import { paramsOf, type Subject, type Taken } from './offer';
import { ppduOfPlan } from './wifi/ppdu';
import { subjectOf } from './wifi/subjects';

const SEEDS = indices(Number(process.env.VECTORS ?? 3));
const KINDS: PpduKind[] = ['su', 'mu-mimo', 'ofdma', 'tb', 'elr', 'non-ht', 'ndp'];

const configOf = (lab: string, given: object = {}) => parseConfig(labById(lab).config, given);
const from = (lab: string, given: object = {}) =>
  subjectsOf({ lab, configs: { [lab]: configOf(lab, given) } });
const ofPlan = (plan: Plan) => subjectOf(ppduOfPlan('', plan), undefined, (lab: Lab) => lab.config.default);

function taken({ offers }: Subject, lab: string): Taken {
  const offer = offers.find((one) => one.lab === lab);
  if (!offer || 'refusal' in offer) throw new Error(`${lab} does not take it: ${offer?.refusal}`);
  expect(configOf(lab, offer.config)).toEqual(offer.config);
  return offer;
}

const builtBy = ({ config }: Taken) => planPpdu(vectorOf(config as PreambleConfig));
const bitsOf = ({ lSig, uSigs, sigs }: Plan) => [lSig, ...uSigs, ...sigs].map(({ word }) => word.bits);
const errorsIn = (findings: { severity: string; message: string }[]) =>
  findings.filter(({ severity }) => severity === 'error').map(({ message }) => message);
const plans = (kinds: PpduKind[]) =>
  kinds.flatMap((kind) => SEEDS.map((seed) => planPpdu(validVector(seed, kind))));

test('the builder gives any valid PPDU the same airtime and SIG bits, and names no loss', () => {
  for (const plan of plans(KINDS)) {
    const offer = taken(ofPlan(plan), 'preamble');
    expect(offer.report).toMatchObject({ dropped: [], changed: [], assumed: [] });
    expect([builtBy(offer).txtimeNs, bitsOf(builtBy(offer))]).toEqual([plan.txtimeNs, bitsOf(plan)]);
  }
});

test('the tone map has the tones of each user, or names its RU', () => {
  for (const plan of plans(['su', 'mu-mimo', 'ofdma', 'tb'])) {
    const { config, report } = taken(ofPlan(plan), 'dru');
    const placed = placeAll(config as DruConfig);
    const all = (tones: number[][]) => [...new Set(tones.flat())].sort();
    expect(all(placed.map(({ tones }) => tones))).toEqual(all(plan.users.map(({ ru }) => ru.tones)));
    const isSame = plan.users.every(({ ru }, n) => String(ru.tones) === String(placed[n].tones));
    expect(report.changed.some((line) => line.startsWith('RU size'))).toBe(!isSame);
    if (plan.vector.ppdu === 'tb' && isSame)
      expect(errorsIn(allocationFindings(config as DruConfig))).toEqual([]);
  }
});

test('the default PPDU breaks no rule on the tone map', async () => {
  const { config, report } = taken((await from('preamble'))[0], 'dru');
  expect([errorsIn(allocationFindings(config as DruConfig)), report.assumed]).toEqual([[], []]);
});

test("an error curve has each user's rate, or a change is named", () => {
  for (const plan of plans(['su', 'mu-mimo', 'ofdma', 'tb', 'elr'])) {
    const { config, report } = taken(ofPlan(plan), 'link');
    const rates = runLink(config as LinkConfig, {}).result.curves.map(({ rateMbps }) => rateMbps);
    const isSame = plan.users.every(({ load }) => rates.includes(rateMbpsOf(load, plan.symbolNs)));
    const named = report.changed.filter((line) => /^(RU size|Spatial streams|GI and LTF)/.test(line));
    expect(isSame || named.length > 0, JSON.stringify([plan.vector, report, rates])).toBe(true);
    expect(report.dropped).toContain('Airtime');
  }
});

test.each([
  { users: [{ mcs: 0, coding: 'bcc', payloadOctets: 100 }] },
  { users: [{ mcs: 13, streams: 2, payloadOctets: 400 }] },
  { ppdu: 'elr', uplink: true, users: [{ mcs: 1, payloadOctets: 100 }] },
  { ppdu: 'tb', users: [{ mcs: 4, size: '52', dbw: 20, payloadOctets: 100 }] },
])('the SNR points take in the fall of the curve: %j', async (given) => {
  const [subject] = await from('preamble', { bandwidth: 20, ...given });
  const trials = sweep(taken(subject, 'link').config as LinkConfig);
  expect([0, trials.points - 1].map((point) => trials.simulate(point, 0, 4).errors)).toEqual([4, 0]);
});

test('an ELR PPDU keeps its airtime in its own lab', async () => {
  for (const plan of plans(['elr'])) {
    const { config, report } = taken(ofPlan(plan), 'elr');
    expect(report).toMatchObject({ dropped: [], changed: [] });
    expect(bitsOf(builtBy(taken((await from('elr', config))[0], 'preamble')))).toEqual(bitsOf(plan));
  }
});

test('a pasted word is built with the same bits, or the field that differs is named', async () => {
  let same = 0;
  const words = plans(KINDS).flatMap((plan) => [...plan.uSigs, ...plan.sigs].map(({ word }) => word));
  for (const { format, bits } of words) {
    const [subject] = await from('sig', { format, input: bits });
    const offer = taken(subject, 'preamble');
    const isSame = bitsOf(builtBy(offer)).includes(bits);
    expect(isSame || offer.report.changed.length > 0, `${format} ${bits}`).toBe(true);
    if (format === 'u-sig') expect(isSame || subject.cautions.length > 0, bits).toBe(true);
    expect(offer.report.assumed.join()).toContain('Band');
    same += Number(isSame);
  }
  expect(same).toBeGreaterThan(words.length / 2);
});

test('a U-SIG says nothing of the MCS, and a wrong CRC is not hidden', async () => {
  const [subject] = await from('sig');
  const offer = taken(subject, 'preamble');
  expect(offer.report.assumed).toContain('MCS of users 1 and 2: 7');
  expect(errorsIn(brokenRules(builtBy(offer).vector, builtBy(offer)))).toEqual([]);
  expect(taken(subject, 'link').report.changed).toContain('Punctured channels: 0 1 → None');
  const [damaged] = await from('sig', { input: '0x3f2b219 0x0031b4e' });
  expect(damaged.cautions).toContain('Its CRC is wrong, so any value may be.');
});

test('a Trigger gives the PPDU that it was made for', async () => {
  for (const plan of plans(['tb'])) {
    const [subject] = await from('sig', { format: 'trigger', input: triggerOf(plan).trigger.bits });
    if (plan.vector.punctured.includes(0) && plan.vector.bandwidth > 80) continue;
    const built = builtBy(taken(subject, 'preamble'));
    const places = ({ users }: Plan) => users.map(({ user, ru }) => [user.staId, user.mcs, ru.tones]);
    expect([built.ppduNs, places(built)]).toEqual([plan.ppduNs, places(plan)]);
  }
});

test('a word of another standard, and one that is cut short, go nowhere', async () => {
  expect(await from('sig', { format: 'uwb-phr' })).toEqual([]);
  const { bits } = encode(formatById('trigger'), formatById('trigger').example);
  expect(await from('sig', { format: 'trigger', input: bits.slice(0, 150) })).toMatchObject([{ offers: [] }]);
});

test('each frame of the example capture lasts as long when it is built', async () => {
  const { run } = await import('../wifi/labs/capture/run');
  const frameAt = (frame: number) => run(configOf('capture', { frame }) as never).result;
  let built = 0;
  for (const frame of indices(frameAt(1).frameCount).map((n) => n + 1)) {
    const own = (await from('capture', { frame })).at(-1) as Subject;
    const airtimeUs = frameAt(frame).frame?.airtimeUs;
    if (!airtimeUs || !own.offers.some((one) => one.lab === 'preamble' && 'config' in one)) continue;
    const offer = taken(own, 'preamble');
    const isNamed = offer.report.changed.some((line) => line.startsWith('Airtime'));
    if (!isNamed) expect(builtBy(offer).ppduNs / 1000, `frame ${frame}`).toBeCloseTo(airtimeUs);
    built += Number(!isNamed);
  }
  expect(built).toBeGreaterThan(5);
});

test.each(
  labById('mac')
    .presets.filter(({ title }, n) => !n || /Co-BF|OFDMA|trigger/i.test(title))
    .slice(0, 4),
)('a frame of the MAC lab lasts as long when it is built: $title', async ({ config }) => {
  const { plot } = (await labById('mac').load()).run(
    configOf('mac', { ...config, durationMs: 30, seeds: 1 }),
    {},
  );
  const trace = (plot as { sides: { trace: PackedTrace }[] }).sides.at(-1)?.trace as PackedTrace;
  const seen = new Set<string>();
  for (const n of trace.start.keys()) {
    const { sent } = detailsOf(trace, n);
    const { name } = trace.types[trace.type[n]];
    const key = [name, sent?.vector].join();
    if (!sent || seen.has(key) || seen.size > 12 || trace.end[n] >= trace.endUs) continue;
    seen.add(key);
    const durationUs = trace.end[n] - trace.start[n];
    const vector = sent.vector === undefined ? undefined : JSON.parse(trace.vectors[sent.vector]);
    const frame = {
      name: '',
      from: 1,
      to: [],
      isFromAp: true,
      navUs: 0,
      says: {},
      channels: trace.channels[n],
    };
    const [own] = await subjectsOf({
      lab: 'mac',
      configs: {},
      frame: { ...frame, durationUs, sent: { ...sent, vector } },
    });
    const offer = taken(own, 'preamble');
    const isSame = Math.ceil(builtBy(offer).ppduNs / 1000) === durationUs;
    expect(offer.report.changed.map((line) => line.split(':')[0])).toEqual(isSame ? [] : ['Airtime']);
    if (vector?.ppdu !== 'tb') expect(isSame, `${name} ${offer.report.changed}`).toBe(true);
  }
  expect(seen.size).toBeGreaterThan(1);
});

const UWB = ['uwb-packet', 'uwb-link', 'uwb-cir', 'uwb-stitching', 'uwb-room', 'uwb-session'];

function drawn(lab: string, seed: number): Config {
  const random = seededRandom(seed);
  const entries = Object.entries(paramsOf(labById(lab))).flatMap(([key, { control }]) => {
    if (control.kind === 'choice')
      return [[key, control.options[Math.floor(random() * control.options.length)].value]];
    return control.kind === 'number'
      ? [[key, Math.ceil(control.min + random() * (control.max - control.min - 1))]]
      : [];
  });
  return configOf(lab, Object.fromEntries(entries));
}

test.each(UWB)('each part of a profile of %s arrives in each lab, or is named', async (lab) => {
  for (const seed of SEEDS) {
    const given = drawn(lab, seed);
    const configs = Object.fromEntries(UWB.map((id) => [id, id === lab ? given : drawn(id, 100 + seed)]));
    const [subject] = await subjectsOf({ lab, configs });
    const idle: string[] = labById(lab).unused?.(given, false) ?? [];
    for (const target of UWB.filter((id) => id !== lab)) {
      const { config, report } = taken(subject, target);
      const named = [...report.dropped, ...report.changed].map((line) => line.split(':')[0]);
      const [before, after] = [given, config].map((one): Config => profileOf(one));
      for (const key of Object.keys(before).filter((one) => one in given && !idle.includes(one)))
        if (!named.includes(paramsOf(labById(lab))[key].label))
          expect([key, after[key]], `${target} ${seed}`).toEqual([key, before[key]]);
      expect(config.snrDb).toEqual(configs[target].snrDb);
    }
  }
});

test('a packet and its report are as long in the session as in the room', async () => {
  const room = configOf('uwb-room', { ssr: 128, segments: 2, bitmapLength: 128, gapTaps: 16, offset: 9 });
  const { config, report } = taken((await from('uwb-room', room))[0], 'uwb-session');
  expect(report).toMatchObject({ dropped: [], changed: [] });
  expect(reportSize(profileOf(config))).toEqual(reportSize(profileOf(room)));
  const back = taken((await from('uwb-session', { ...config, offset: 600 }))[0], 'uwb-room');
  expect(back.report.changed).toEqual(['Offset: 600 taps → 255 taps']);
});

test.each([1, 5, 8])('an EDMG PPDU for %i stations goes to its room and back', async (stations) => {
  const given = { stations, bonding: 2, trnUnits: 9, trnM: 10 };
  const there = taken((await from('edmg', given))[0], 'edmg-room');
  expect(there.report).toMatchObject({ dropped: ['Scrambler seed'], changed: ['TRN units: 9 → 4'] });
  const places = (there.config.devices as { x: number; y: number }[]).map(({ x, y }) => `${x} ${y}`);
  expect(new Set(places).size).toBe(stations + 1);
  const back = taken((await from('edmg-room', there.config))[0], 'edmg');
  expect(back.config).toEqual(configOf('edmg', { ...given, trnUnits: 4 }));
});
