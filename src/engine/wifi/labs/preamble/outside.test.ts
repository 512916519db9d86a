import { expect, test } from 'vitest';
import { configOf } from '../../../../testing/configs';
import { bitsOf } from '../../../bits/bits';
import { encode } from '../../../bits/encode';
import { indices, steps } from '../../../core/collections';
import { addConstant, complexBuffer, joined, partOf, rotate, type ComplexBuffer } from '../../../dsp/complex';
import { addNoise, seededRandom } from '../../../dsp/random';
import { recordingOf } from '../../../files/iq/recording';
import { HT_SIG } from '../../spec/sig/older';
import { preambleLab } from './lab';
import type { PreambleConfig } from './params';
import { describeRecording } from './recording';
import { transmit } from './run';

// What other transmitters and radios put into a recording. The HT symbols are made here, from IEEE 802.11, 17.3.5 and 19.3.9.

const sent = (given: object) =>
  transmit(configOf<PreambleConfig>(preambleLab, { bandwidth: 20, oversampling: 1, ...given })).waveform
    .samples;

function heard(samples: ComplexBuffer, offsetHz: number, dc = 0) {
  const air = rotate(
    joined([complexBuffer(400), samples, complexBuffer(400)]),
    0,
    (2 * Math.PI * offsetHz) / 20e6,
  );
  addNoise(air, 1e-4, seededRandom(1));
  addConstant(air, dc, 0);
  return describeRecording(recordingOf('', air, 20e6));
}

type Tone = [index: number, re: number, im: number];

function symbolOf(tones: Tone[]): ComplexBuffer {
  const samples = complexBuffer(80);
  for (const n of indices(80))
    for (const [k, re, im] of tones) {
      const angle = (2 * Math.PI * k * (n - 16)) / 64;
      samples.re[n] += (re * Math.cos(angle) - im * Math.sin(angle)) / Math.sqrt(tones.length);
      samples.im[n] += (re * Math.sin(angle) + im * Math.cos(angle)) / Math.sqrt(tones.length);
    }
  return samples;
}

const PILOTS = [-21, -7, 7, 21];
const DATA_TONES = steps(-26, 1, 26).filter((k) => k && !PILOTS.includes(k));

/** The legacy fields of a PPDU at 6 Mb/s, HT-SIG on the Q axis, and then symbols whose pilots are not those of a SIG field. */
function htPpdu(bits: Uint8Array): ComplexBuffer {
  const legacy = sent({ ppdu: 'non-ht', rateMbps: 6, users: [{ payloadOctets: 30 }] });
  const parity = (n: number, taps: number[]) => taps.reduce((sum, tap) => sum ^ (bits[n - tap] ?? 0), 0);
  const coded = indices(48).flatMap((n) => [parity(n, [0, 2, 3, 5, 6]), parity(n, [0, 1, 2, 3, 6])]);
  const sig = [0, 48].map((first) =>
    symbolOf([
      ...indices(48).map((k): Tone => [DATA_TONES[3 * (k % 16) + (k >> 4)], 0, 2 * coded[first + k] - 1]),
      ...PILOTS.map((k): Tone => [k, k === 21 ? -1 : 1, 0]),
    ]),
  );
  const random = seededRandom(2);
  const sign = () => Math.sign(random() - 0.5) * Math.SQRT1_2;
  const rest = indices((legacy.re.length - 560) / 80).map(() =>
    symbolOf([...DATA_TONES, ...PILOTS].map((k): Tone => [k, sign(), sign()])),
  );
  return joined([partOf(legacy, 0, 400), ...sig, ...rest]);
}

const HT_BITS = bitsOf(encode(HT_SIG, { mcs: 7, length: 101 }).bits);

test.each([0, 30_000])(
  'the offset of an HT PPDU, %i Hz, is not pulled by the symbols after HT-SIG',
  (offsetHz) => {
    const { ppdus, findings } = heard(htPpdu(HT_BITS), offsetHz);
    expect([ppdus, findings]).toMatchObject([
      [{ format: 'HT', htSig: { mcs: 7, length: 101, crcOk: true } }],
      [],
    ]);
    expect(Math.abs(ppdus[0].offsetHz - offsetHz)).toBeLessThan(300);
  },
);

test('an HT-SIG with a wrong CRC keeps its fields, and is an error', () =>
  expect(heard(htPpdu(HT_BITS.map((bit, n) => bit ^ Number(n === 36))), 0)).toMatchObject({
    ppdus: [{ htSig: { mcs: 7, length: 101, crcOk: false } }],
    findings: [{ severity: 'error', message: expect.stringContaining('CRC') }],
  }));

test('DC 10 dB over an EHT PPDU changes neither its format nor its offset, and has a note', () => {
  const { ppdus, findings } = heard(sent({ phy: 'EHT', users: [{ mcs: 3 }] }), 100_000, Math.sqrt(10));
  expect(ppdus).toMatchObject([{ format: 'EHT', offsetHz: expect.closeTo(100_000, -3) }]);
  expect(findings).toContainEqual(
    expect.objectContaining({ severity: 'info', message: expect.stringContaining('DC, 10 dB over') }),
  );
});
