// One PPDU, as each lab, each decoder and the capture reader see it.
import { describe, expect, test } from 'vitest';
import { frameOf } from '../../../testing/captures';
import { configOf } from '../../../testing/configs';
import { lostBlind } from '../../../testing/packets';
import { validVector } from '../../../testing/vectors';
import { bitsOf } from '../../bits/bits';
import { decode } from '../../bits/decode';
import { indices, steps } from '../../core/collections';
import type { Finding } from '../../core/finding';
import { seededRandom } from '../../dsp/random';
import { withRadiotap } from '../../files/capture/write';
import { formatById } from '../../formats';
import { run } from '../../public';
import { checkedTrigger } from '../ppdu/decoded/formats';
import { primarySubblockOf } from '../ppdu/naming';
import { planPpdu, type Plan } from '../ppdu/plan';
import { brokenRules } from '../ppdu/rules';
import { triggerOf } from '../ppdu/trigger';
import { txVector, type PpduKind, type TxUser, type TxVector } from '../ppdu/vector';
import { plainFrame } from '../spec/frames/build';
import { druLab } from './dru/lab';
import type { DruConfig } from './dru/params';
import { run as runDru } from './dru/run';
import { vectorOf as vectorOfDru } from './dru/vector';
import { preambleLab } from './preamble/lab';
import { outline } from './preamble/outline';
import { params as preambleParams, type PreambleConfig } from './preamble/params';
import { radiotapOf } from './preamble/radiotap';
import { userRecord } from './preamble/user-params';

const RUNS = Number(process.env.VECTORS ?? 25);
const KINDS = ['su', 'mu-mimo', 'ofdma', 'tb', 'elr', 'he-su'] as const;

const errorsIn = (findings: readonly Pick<Finding, 'severity' | 'source'>[]) =>
  [...new Set(findings.filter(({ severity }) => severity === 'error').map(({ source }) => source))].sort();

/** Every word of a PPDU, and its Trigger, as the workbench decodes them. */
function decodedFindings(plan: Plan): Finding[] {
  const words = [...plan.uSigs, ...plan.sigs].map(({ word }) =>
    decode(formatById(word.format), bitsOf(word.bits)),
  );
  if (plan.vector.ppdu === 'tb')
    words.push(decode(checkedTrigger(primarySubblockOf(plan.vector)), bitsOf(triggerOf(plan).trigger.bits)));
  return words.flatMap(({ findings }) => findings);
}

const capturedFindings = (plan: Plan) =>
  plan.users.flatMap(
    (user) => frameOf(withRadiotap(plainFrame('Ack', { ra: 2 }), radiotapOf(plan, user))).findings,
  );

/** Without the other content channel, the User fields of an RU that is listed in both cannot be read. */
const isSplit = ({ vector, users }: Plan) =>
  vector.ppdu === 'ofdma' && users.some(({ sharers }) => sharers.length > 3);

describe.each(KINDS)('random %s PPDUs', (kind) => {
  const vectors = indices(RUNS).map((seed) => validVector(seed, kind));

  test('pass the decoders if they pass as configs', () => {
    for (const plan of vectors.map(planPpdu).filter((plan) => !isSplit(plan)))
      expect(decodedFindings(plan).filter(({ severity }) => severity !== 'info')).toEqual([]);
  });

  test('pass in their radiotap headers too', () => {
    for (const plan of vectors.map(planPpdu))
      expect(capturedFindings(plan).filter(({ severity }) => severity !== 'info')).toEqual([]);
  });

  test.runIf(kind !== 'he-su')('last as long in the preamble lab as in their plan, and pass there', () => {
    for (const vector of vectors.filter(({ giLtf }) => giLtf < 4)) {
      const own = (from: object, keys: object) =>
        Object.fromEntries(Object.entries(from).filter(([key, value]) => key in keys && value !== null));
      const config = configOf<PreambleConfig>(preambleLab, {
        ...own(vector, preambleParams),
        users: vector.users.map((user) => own(user, userRecord.default)),
      });
      const { result, findings } = outline(config);
      expect([result.txtimeUs, errorsIn(findings)]).toEqual([planPpdu(vector).txtimeNs / 1000, []]);
    }
  });
});

test.each<[string, PpduKind, Partial<TxVector>, Partial<TxUser>, RegExp]>([
  ['IM with BCC', 'su', { interferenceMitigation: true }, { coding: 'bcc' }, /#245/],
  ['UEQM from BPSK', 'su', {}, { mcs: 0, streams: 2, ueqmPattern: 0 }, /#199/],
  ['DCM on two streams', 'su', {}, { mcs: 15, streams: 2 }, /EHT-MCSs/],
  ['too few LTFs', 'su', { ltfSymbols: 2 }, { streams: 4 }, /EHT-LTF/],
  ['Co-SR with one color', 'su', { coordination: 'co-sr', nominalPaddingUs: 20, bssColor2: 1 }, {}, /#307/],
  ['two Spatial Reuse values at 20 MHz', 'tb', { spatialReuse2: 3, uplink: true }, {}, /Table 34-19/],
])('%s breaks the same rule in a config, in its bits and in radiotap', (_, ppdu, common, user, source) => {
  const vector = txVector({ ppdu, ...common, users: [user] });
  const plan = planPpdu(vector);
  const errors = errorsIn(brokenRules(vector, plan));
  expect(errors).toEqual([expect.stringMatching(source)]);
  for (const findings of [decodedFindings(plan), capturedFindings(plan)])
    expect([
      ...new Set(findings.filter(({ severity }) => severity !== 'info').map((one) => one.source)),
    ]).toEqual(errors);
});

test('random allocations of the DRU lab, legal or not, have the findings of the same PPDU', () => {
  const random = seededRandom(8);
  const pick = <T>(options: readonly T[]) => options[Math.floor(random() * options.length)];
  let illegal = 0;
  for (let n = 0; n < 4 * RUNS; n++) {
    const bandwidth = pick([20, 40, 80, 80, 160] as const);
    const users = indices(pick([1, 2, 3])).map(() => ({
      ...{
        type: pick(['dru', 'dru', 'rru']),
        dbw: pick([20, 40, 80, Math.min(80, bandwidth)]),
        block: pick([0, 0, 1]),
      },
      ...{
        size: pick([52, 106, 242]),
        index: pick([1, 2]),
        streams: pick([1, 1, 2, 3]),
        coding: pick(['bcc', 'ldpc']),
      },
    }));
    const config = configOf<DruConfig>(druLab, { bandwidth, users });
    const vector = vectorOfDru(config);
    const errors = errorsIn(runDru(config).findings);
    illegal += Number(errors.length > 0);
    expect(errorsIn(brokenRules(vector, planPpdu(vector)))).toEqual(errors);
    if (!errors.length) expect(errorsIn(decodedFindings(planPpdu(vector)))).toEqual([]);
  }
  expect(illegal).toBeGreaterThan(RUNS);
  expect(illegal).toBeLessThan(4 * RUNS - 5);
});

test.each<[string, Record<string, unknown>, RegExp]>([
  ['preamble', { ppdu: 'tb', users: [{ size: '996', streams: 8 }] }, /#188/],
  ['preamble', { phy: 'EHT', coordination: 'co-sr', users: [{ streams: 8 }] }, /#217/],
  ['preamble', { bandwidth: 20, interferenceMitigation: true, users: [{ mcs: 15 }] }, /#247/],
  [
    'preamble',
    { phy: 'EHT', ppdu: 'tb', bandwidth: 40, band: 2.4, spatialReuse2: 3, users: [{}] },
    /Table 34-19/,
  ],
  ['preamble', { ppdu: 'tb', coordination: 'co-bf' }, /#206/],
  ['dru', { bandwidth: 20, users: [1, 2].map(() => ({ type: 'rru', size: 242, coding: 'bcc' })) }, /#325/],
  ['link', { payloadOctets: 5880, curves: [{ mcs: 0 }], snrDb: [30], maxPackets: 1 }, /L-SIG/],
])('%s refuses %j', async (lab, config, source) => {
  expect(errorsIn((await run(lab, config)).findings)).toContainEqual(expect.stringMatching(source));
});

test('MU-MIMO on 484+242 tones of a punctured 160 MHz passes in both directions', async () => {
  const common = { bandwidth: 160, punctured: [7] };
  const shared = { size: '484+242' };
  const down = await run('preamble', {
    ...common,
    ppdu: 'ofdma',
    users: [shared, { ...shared, staId: 2 }, { staId: 3, size: '484', index: 3 }],
  });
  const up = await run('dru', {
    ...common,
    users: [
      { type: 'rru', size: 726 },
      { type: 'rru', size: 726 },
      { type: 'rru', block: 1, size: 484 },
    ],
  });
  expect(errorsIn(up.findings)).toEqual(errorsIn(down.findings));
});

test.each<[string, Record<string, unknown>]>([
  ['preamble', { ppdu: 'mu-mimo', uplink: true, users: [{}, { staId: 2 }] }],
  ['preamble', { phy: 'EHT', interferenceMitigation: true }],
  ['preamble', { rateMbps: 54 }],
  ['dru', { snrDb: 3 }],
  ['link', { curves: [{ kind: 'elr', mcs: 0, imPilots: true }], snrDb: [30], maxPackets: 1 }],
  ['link', { curves: [{ kind: 'dru', mcs: 0, imPilots: true }], snrDb: [30], maxPackets: 1 }],
])('%s says that a key of %j has no effect', async (lab, config) => {
  const { findings } = await run(lab, config);
  expect(findings.map(({ message }) => message)).toContainEqual(expect.stringMatching(/no effect/));
});

test('a curve of the link lab, the ELR lab and the uplink of the DRU lab last as long as the preamble lab says', async () => {
  const txtimeUs = async (config: Record<string, unknown>) => (await run('preamble', config)).result.txtimeUs;
  const link = await run('link', {
    bandwidth: 80,
    payloadOctets: 900,
    curves: [{ mcs: 19 }, { kind: 'dru', mcs: 1 }],
    snrDb: [30],
    maxPackets: 1,
  });
  expect((link.result.curves as { txtimeUs: number }[]).map((curve) => curve.txtimeUs)).toEqual([
    await txtimeUs({ bandwidth: 80, giLtf: 0, users: [{ mcs: 19, payloadOctets: 900 }] }),
    await txtimeUs({
      bandwidth: 80,
      ppdu: 'tb',
      giLtf: 3,
      users: [{ size: '52', dbw: 80, mcs: 1, payloadOctets: 900 }],
    }),
  ]);
  expect((await run('elr', { band: 6, payloadOctets: 90 })).result.txtimeUs).toBe(
    await txtimeUs({
      ppdu: 'elr',
      uplink: true,
      bandwidth: 20,
      extensionUs: 8,
      users: [{ mcs: 0, coding: 'bcc', payloadOctets: 90 }],
    }),
  );
  const { uplink } = (
    await run('dru', { study: 'uplink', bandwidth: 20, payloadOctets: 96, users: [{ size: 106 }] })
  ).result;
  expect((uplink as { durationUs: number }).durationUs).toBe(
    await txtimeUs({
      ppdu: 'tb',
      bandwidth: 20,
      giLtf: 3,
      users: [{ size: '106', dbw: 20, mcs: 3, payloadOctets: 100 }],
    }),
  );
});

test.each([
  [0, -1.5],
  [7, 16.5],
  [13, 33],
])(
  'at MCS %i, the blind receiver is within 1 dB of the link lab at 10%% of packets lost',
  async (mcs, fromDb) => {
    const snrDb = steps(fromDb, 0.5, fromDb + 2.5);
    const { result } = await run('link', {
      curves: [{ mcs }],
      payloadOctets: 300,
      snrDb,
      maxErrors: 16,
      maxPackets: 80,
    });
    const [{ snrAt10PercentDb }] = result.curves as { snrAt10PercentDb: number }[];
    expect(snrAt10PercentDb).toBeGreaterThan(fromDb);
    expect(lostBlind(mcs, 300, snrAt10PercentDb + 1, 40)).toBeLessThanOrEqual(4);
    expect(lostBlind(mcs, 300, snrAt10PercentDb - 1, 10)).toBeGreaterThan(1);
  },
);
