import { expect, test } from 'vitest';
import { configOf } from '../../../../testing/configs';
import { finish } from '../../../core/work';
import { copyOf, partOf } from '../../../dsp/complex';
import { fft } from '../../../dsp/fft';
import { randomOctets, seededRandom } from '../../../dsp/random';
import { planPpdu } from '../../ppdu/plan';
import { gridOf } from '../../ppdu/tones';
import { transmitAll } from '../../tx/transmit';
import { wifiLinkLab, type Curve, type LinkConfig } from './lab';
import { sentTones } from './packet';
import { schemeOf, vectorOf } from './scheme';

// The lab sends tones, and no samples. This holds its tones to those in the samples of the one transmitter.
test.each<[string, Partial<LinkConfig>, Partial<Curve>]>([
  ['LDPC', {}, { mcs: 19 }],
  ['BCC with DCM', {}, { mcs: 15, coding: 'bcc' }],
  ['MCS 14', { bandwidth: 80 }, { mcs: 14 }],
  ['2xLDPC in 160 MHz', { bandwidth: 160, giNs: 3200 }, { mcs: 13, coding: '2xldpc' }],
  ['UEQM', { antennas: 2 }, { mcs: 9, streams: 2, ueqmPattern: 1 }],
  ['IM pilots', { bandwidth: 40 }, { mcs: 3, imPilots: true }],
  ['a regular RU', { bandwidth: 80 }, { kind: 'rru', size: 106 }],
  ['a DRU', { bandwidth: 80 }, { kind: 'dru', size: 52 }],
  ['ELR', {}, { kind: 'elr', mcs: 1 }],
])('with %s, each data tone is that of the transmitted samples', (_, common, curve) => {
  const config = configOf<LinkConfig>(wifiLinkLab, {
    ...common,
    payloadOctets: curve.mcs === 13 ? 6000 : 600,
    curves: [curve],
  });
  const plan = planPpdu(vectorOf(config, config.curves[0]));
  const scheme = schemeOf(config.curves[0], plan);
  const psdu = randomOctets(scheme.codec.psduOctets, seededRandom(1));
  const rateMhz = 2 * plan.vector.bandwidth;
  const chains = finish(transmitAll(plan, { rateMhz, payloads: [{ psdu, seed: 93 }] }));
  const size = (gridOf(plan).fftNs * rateMhz) / 1000;
  const symbols = sentTones(scheme, psdu, 93);

  chains.forEach((chain, stream) => {
    // What is sent over what the lab sends: a gain, with the phase of the stream's shift and of the channel's rotation.
    const ratios = symbols.map((streams, symbol) => {
      const end = ((plan.preambleNs + (symbol + 1) * plan.symbolNs) * rateMhz) / 1000;
      const { re, im } = fft(copyOf(partOf(chain, end - size, end)));
      return scheme.tones.map((tone, k) => {
        const [at, x, y] = [(tone + size) % size, streams[stream].re[k], streams[stream].im[k]];
        return [re[at] * x + im[at] * y, im[at] * x - re[at] * y].map((part) => part / (x * x + y * y));
      });
    });
    const gain = Math.hypot(...ratios[0][0]);
    const apart = ratios.flatMap((row) =>
      row.map(([re, im], k) =>
        scheme.imPilots.includes(k) ? 0 : Math.hypot(re - ratios[0][k][0], im - ratios[0][k][1]),
      ),
    );
    const uneven = ratios[0].map((ratio, k) =>
      scheme.imPilots.includes(k) ? 0 : Math.abs(Math.hypot(...ratio) - gain),
    );
    expect(symbols.length).toBeGreaterThan(1);
    expect([...apart, ...uneven].reduce((a, b) => Math.max(a, b)) / gain).toBeLessThan(1e-3);
  });
});
