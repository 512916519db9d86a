import fc from 'fast-check';
import { expect, test } from 'vitest';
import { configOf } from '../../../../testing/configs';
import { indices, steps } from '../../../core/collections';
import { partOf, powerOf } from '../../../dsp/complex';
import { total } from '../../../dsp/statistics';
import { planPpdu } from '../../ppdu/plan';
import { tonesAt } from '../../rx/estimate';
import { durationOf } from '../../spec/fields';
import { L_LTF } from '../../spec/ofdm/legacy';
import { dataSymbolNs, splitRest } from '../../spec/timing';
import { preambleLab } from './lab';
import type { PreambleConfig } from './params';
import { transmit } from './run';
import { stepsOf } from './steps';
import { user, type User } from './user-params';
import { vectorOf } from './vector';

const config = (given: Partial<PreambleConfig> = {}) => configOf<PreambleConfig>(preambleLab, given);
const planOf = (given: PreambleConfig) => planPpdu(vectorOf(given));
const users = (...given: Partial<User>[]) => given.map((one, n) => user({ staId: n + 1, ...one }));

test('the L-STF and L-LTF start as the example of IEEE 802.11a, Table G.24', () => {
  const { re, im } = transmit(config({ bandwidth: 20, oversampling: 1, users: users({}) })).waveform.samples;
  const scale = Math.sqrt(56) / 64;
  const at = (n: number) => [re[n], im[n]].map((part) => Number((part * scale).toFixed(3)) + 0);
  expect([1, 2, 3, 4, 192].map(at)).toEqual([
    [-0.132, 0.002],
    [-0.013, -0.079],
    [0.143, -0.013],
    [0.092, 0],
    [0.156, 0],
  ]);
});

test('the four channels of 80 MHz are turned by +1, -1, -1, -1, and a punctured one is empty', () => {
  const signs = (punctured: number[]) => {
    const { samples } = transmit(config({ punctured, oversampling: 1, users: users({}) })).waveform;
    const { re } = tonesAt(samples, 4 * 192, 256, [-95, -31, 33, 97]);
    return Array.from(
      re,
      (value) => Math.round(value * L_LTF(1) * Math.sqrt(56 * (4 - punctured.length))) + 0,
    );
  };
  expect([signs([]), signs([2])]).toEqual([
    [1, -1, -1, -1],
    [1, -1, 0, -1],
  ]);
});

test.each([20, 40, 80, 160, 320])('every field of %i MHz has a power near 1', (bandwidth) => {
  const { samples, labels } = transmit(config({ bandwidth, ppdu: 'tb', giLtf: 3 })).waveform;
  for (const { startSample, sampleCount } of labels)
    expect(total(powerOf(partOf(samples, startSample, startSample + sampleCount))) / sampleCount).toBeCloseTo(
      1,
      0.5,
    );
});

test('200 octets at MCS 4 in 20 MHz take 100 µs', () => {
  // 1,622 bits at 702 a symbol fill two symbols and two quarters, which leaves 8 µs of the 16 of padding.
  const plan = planOf(
    config({
      phy: 'EHT',
      bandwidth: 20,
      giLtf: 0,
      users: users({ mcs: 4, coding: 'bcc', payloadOctets: 200 }),
    }),
  );
  expect([
    durationOf(plan.fields),
    plan.data?.segments,
    plan.extensionNs,
    plan.lSig.word.values.length,
  ]).toEqual([100_000, 2, 8000, 57]);
});

test('a receiver gets the data symbols and the extension back from L-SIG', () => {
  const anyLength = fc.record({
    payloadOctets: fc.integer({ min: 1, max: 4000 }),
    giLtf: fc.nat(3),
    nominalPaddingUs: fc.constantFrom(0, 8, 16, 20),
  });
  const property = fc.property(anyLength, ({ payloadOctets, ...given }) => {
    const plan = planOf(config({ ...given, bandwidth: 20, users: users({ payloadOctets, mcs: 2 }) }));
    const preambleNs = durationOf(plan.fields.filter(({ name }) => name !== 'Data' && name !== 'PE'));
    const restNs = 1000 * Number(plan.lSig.word.values.durationUs) - preambleNs;
    expect(splitRest(restNs, dataSymbolNs(plan.giLtf), Number(plan.peDisambiguity))).toEqual({
      symbols: plan.data?.symbols,
      extensionNs: plan.extensionNs,
    });
  });
  fc.assert(property);
});

test('in OFDMA, each 80 MHz has its own puncturing in U-SIG', () => {
  const plan = planOf(
    config({ ppdu: 'ofdma', bandwidth: 160, punctured: [1, 6, 7], users: users({ size: '242', index: 1 }) }),
  );
  expect(plan.uSigs.map(({ word }) => word.values.puncturingPattern)).toEqual([
    [1, 0, 1, 1],
    [1, 1, 0, 0],
  ]);
  expect(plan.allocation).toEqual([64, 26, 27, 27, 27, 27, 26, 26]);
});

test('the coded bits that the steps name are those that a flipped bit changes', () => {
  const [a, b] = [0, 1].map((ulDl) => stepsOf(planOf(config({ ppdu: 'er', uplink: ulDl === 1 })).uSigs[0]));
  // The CRC changes too, but it is far from B6.
  expect(indices(60).filter((n) => a.coded[n] !== b.coded[n])).toEqual(a.reach.map((n) => n + 2 * 6));
  expect(a.symbols.map(({ modulation }) => modulation)).toEqual(['BPSK', 'QBPSK', 'BPSK', 'BPSK']);
  expect(a.symbols[0].destinations.slice(0, 14)).toEqual([...steps(0, 4, 48), 1]);
});

const CO_BF = {
  ppdu: 'mu-mimo',
  coordination: 'co-bf',
  nominalPaddingUs: 20,
  users: users({}, { bss: 2 }),
} as const;
const CO_SR = { coordination: 'co-sr', nominalPaddingUs: 20 } as const;
const MU_MIMO = { ppdu: 'mu-mimo' } as const;
const ofdma = (bandwidth: number, ...given: Partial<User>[]) => ({
  ppdu: 'ofdma',
  bandwidth,
  users: users(...given),
});
const [HALF, LOW_QUARTER] = [
  { size: '996', index: 2 },
  { size: '242', index: 1 },
] as const;

test('Co-BF has its fixed bits and both colors, whatever the payload', () => {
  for (const payloadOctets of steps(100, 70, 800)) {
    const plan = planOf(config({ ...CO_BF, users: users({ payloadOctets }, { bss: 2, payloadOctets }) }));
    expect(plan.sigs[1].word.values).toMatchObject({
      ldpcExtra: 1,
      peDisambiguity: 1,
      preFecPadding: 0,
      users: [{ ldpcOrBssColorIndication: 1 }],
    });
    expect([plan.extensionNs, plan.uSigs[0].word.variant]).toEqual([20_000, 'UHR Co-BF']);
  }
});

test.each([
  [CO_BF, []],
  [{ ...CO_BF, ppdu: 'su' }, [206]],
  [{ ...CO_BF, sigMcs: 1, spatialReuse: 0 }, [433, 433]],
  [{ ...CO_BF, extraSigSymbols: 1, interferenceMitigation: true, nominalPaddingUs: 16 }, [436, 437, 308]],
  [{ ...CO_BF, giLtf: 2, bssColor2: 37 }, [307, 304]],
  [{ ...CO_BF, users: users({ streams: 3 }, { bss: 2 }) }, [114]],
  [{ ...CO_BF, users: users({ streams: 2 }, { streams: 2 }, { bss: 2 }) }, [115]],
  [{ ...CO_BF, users: users({}, {}) }, [220]],
  [{ ...CO_BF, users: users({}, { bss: 2 }, {}) }, [172]],
  [{ ...CO_BF, users: users({ bss: 2 }, {}) }, [305]],
  [{ ...CO_BF, users: users({}, { bss: 2, streams: 2 }) }, [315]],
  [{ ...CO_BF, bandwidth: 20, users: users({ coding: 'bcc' }, { bss: 2 }) }, [173]],
  [CO_SR, []],
  [{ ...CO_SR, uplink: true }, [206]],
  [{ ...CO_SR, spatialReuse: 3, users: users({ streams: 5 }) }, [414, 217]],
  [{ ...MU_MIMO, bandwidth: 20, users: users({ coding: 'bcc' }, {}) }, [325]],
  [{ ...MU_MIMO, users: users({}, { streams: 2 }) }, [191]],
  [{ ...MU_MIMO, users: users({ streams: 4 }, { streams: 4 }, {}) }, [191]],
  [{ ...MU_MIMO, users: users({ streams: 2, ueqmPattern: 0 }, {}) }, [117]],
  [ofdma(160, HALF, HALF, LOW_QUARTER), []],
  [ofdma(80, LOW_QUARTER, LOW_QUARTER), [196]],
  [{ ...ofdma(80, LOW_QUARTER, LOW_QUARTER), phy: 'EHT' }, []],
  [ofdma(320, HALF, HALF), [196]],
  [
    {
      ...ofdma(160, { size: '484+242', index: 1 }, { size: '484+242', index: 1 }, LOW_QUARTER),
      punctured: [7],
    },
    [196],
  ],
  [{ users: users({ streams: 2, ueqmPattern: 2 }) }, [169]],
  [{ users: users({ streams: 2, ueqmPattern: 1, mcs: 3 }) }, [199]],
  [{ users: users({ streams: 5, ueqmPattern: 0 }) }, [117]],
  [
    {
      bandwidth: 20,
      interferenceMitigation: true,
      users: users({ streams: 2, ueqmPattern: 0, coding: 'bcc' }),
    },
    [245, 53],
  ],
  [{ bandwidth: 20, users: users({ coding: '2xldpc', payloadOctets: 100 }) }, [55]],
  [{ phy: 'EHT' }, [195, 174]],
  [{ ppdu: 'ndp' }, [180]],
])('%j breaks the motions %j', (given, motions) => {
  const errors = transmit(config(given)).findings.filter(({ severity }) => severity === 'error');
  expect(errors.map(({ source }) => source)).toEqual(motions.map((number) => `802.11bn Motion #${number}`));
});
