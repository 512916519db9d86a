import { expect, test } from 'vitest';
import { configOf } from '../../../testing/configs';
import { tabulated } from '../../channel/multipath';
import { indices, sum } from '../../core/collections';
import { accumulate, complexBuffer, powerOf, type ComplexBuffer } from '../../dsp/complex';
import { addNoise, seededRandom } from '../../dsp/random';
import { total } from '../../dsp/statistics';
import { preambleCode, spreadSymbol } from '../codes';
import { sensingPulse } from '../pulse';
import { CHIP_NS, TAP_NS } from '../units';
import { estimateCir, PULSE_LSB, receiveFolded } from './estimate';
import { cirLab, type CirConfig } from './lab';
import { synthesizeCirs } from './synthesize';

/** The slow way: every pulse of a segment over every path into every sample, then noise, then the sum by symbols. */
function receiveEverySample(config: CirConfig, antenna: number, noisy: boolean): ComplexBuffer {
  const symbol = spreadSymbol(preambleCode(config.codeIndex));
  const pulse = sensingPulse(config.kaiserBeta);
  const period = 2 * symbol.length;
  const samples = complexBuffer(period * (config.ssr + 1));
  for (let chip = 0; chip < symbol.length * config.ssr; chip++) {
    for (const { delayNs, gainDb, phaseDeg, angleDeg } of config.paths) {
      const peakNs = chip * CHIP_NS + delayNs;
      const phase = (Math.PI / 180) * phaseDeg - Math.PI * antenna * Math.sin((Math.PI / 180) * angleDeg);
      for (let n = Math.round(peakNs / TAP_NS) - 4; n <= peakNs / TAP_NS + 4; n++) {
        const amplitude =
          PULSE_LSB * symbol[chip % symbol.length] * 10 ** (gainDb / 20) * pulse.at(n * TAP_NS - peakNs);
        samples.re[n] += amplitude * Math.cos(phase);
        samples.im[n] += amplitude * Math.sin(phase);
      }
    }
  }
  if (noisy) addNoise(samples, PULSE_LSB ** 2 / 10 ** (config.snrDb / 10), seededRandom(config.seed));
  const folded = complexBuffer(period);
  for (const part of ['re', 'im'] as const)
    samples[part].forEach((value, n) => (folded[part][n % period] += value));
  return folded;
}

const energyOf = (buffer: ComplexBuffer) => total(powerOf(buffer));

test.each([25, 9])('with code %i the folded signal equals the sample-level one', (codeIndex) => {
  const paths = [
    { delayNs: 4, gainDb: 0 },
    { delayNs: 33.3, phaseDeg: 70, angleDeg: 40 },
    { delayNs: 700, angleDeg: -20 },
  ];
  const config = {
    ...configOf<CirConfig>(cirLab, { codeIndex, paths, ssr: 16, antennas: 3 }),
    snrDb: Infinity,
  };
  const [fast, slow] = [receiveFolded(config)[2], receiveEverySample(config, 2, false)];
  const difference = {
    re: fast.re.map((value, n) => value - slow.re[n]),
    im: fast.im.map((value, n) => value - slow.im[n]),
  };
  expect(energyOf(difference) / energyOf(slow)).toBeLessThan(1e-10);
});

test.each([16, 128])('at SSR %i the folded noise has the sample-level power', (ssr) => {
  const config = configOf<CirConfig>(cirLab, { paths: [], ssr, snrDb: 3 });
  const fast = sum(indices(64).map((seed) => energyOf(receiveFolded({ ...config, seed })[0])));
  const slow = sum(
    indices(64).map((n) => energyOf(receiveEverySample({ ...config, seed: 100 + n }, 0, true))),
  );
  // Each is a sum of 64 x 728 values, so the ratio has a deviation of 0.66%. One symbol too few at SSR 16 is 6%.
  expect(Math.abs(fast / slow - 1)).toBeLessThan(0.025);
});

test('correlation gives back the pulse, SSR times 81 times as high, and nothing else', () => {
  const paths = [{ delayNs: 50 * TAP_NS, gainDb: 0, phaseDeg: 90 }];
  const config = { ...configOf<CirConfig>(cirLab, { paths }), snrDb: Infinity };
  const cir = estimateCir(receiveFolded(config)[0], preambleCode(25));
  expect(cir.im[50] / (PULSE_LSB * 64 * 81)).toBeCloseTo(1, 5);
  expect(total(powerOf(cir).fill(0, 47, 54)) / energyOf(cir)).toBeLessThan(1e-10);
});

test('a synthesised CIR has the signal and the noise of one that is correlated from samples', () => {
  const config = configOf<CirConfig>(cirLab, { antennas: 2, ssr: 16 });
  const correlated = (given: CirConfig) => estimateCir(receiveFolded(given)[1], preambleCode(25));
  const synthesised = (given: CirConfig) =>
    synthesizeCirs(
      { ...given, pulse: tabulated(sensingPulse(10)), taps: 728 },
      given.paths,
      seededRandom(100 + given.seed),
    )[1];

  const [slow, difference] = [correlated, synthesised].map((make) => make({ ...config, snrDb: Infinity }));
  accumulate(difference, slow, -1);
  expect(energyOf(difference) / energyOf(slow)).toBeLessThan(1e-10);

  const [slowNoise, fastNoise] = [correlated, synthesised].map((make) =>
    sum(indices(64).map((seed) => energyOf(make({ ...config, paths: [], seed })))),
  );
  expect(Math.abs(fastNoise / slowNoise - 1)).toBeLessThan(0.025);
});
