import { test } from '@playwright/test';
import type { Lab } from '../src/engine/core/lab';
import type { Sweep } from '../src/engine/core/sweep';
import { liveMb } from './process';
import { bundled, CURRENT_ROOT, releaseRoot } from './release';
import { atLeast, inTurns, medianOf, ratioOf } from './turns';

const TARGET = 5;
const OCTETS = 1450;
const PACKETS = 4;

interface Link {
  wifiLinkLab: Lab;
  configOf(lab: Lab, given: object): object;
  sweep(config: object): Sweep;
}

const linkIn = (root: string, folder: string) =>
  bundled<Link>(root, [`engine/wifi/${folder}/lab.ts`, `engine/wifi/${folder}/run.ts`, 'testing/configs.ts']);

const WIDE = { curves: [{ mcs: 13, streams: 2 }], bandwidth: 320, antennas: 2, delaySpreadNs: 30 };

/** Each where about a tenth of the packets are lost, which is where users spend their trials, and where none are. */
const CASES = [
  ['MCS 7 in 20 MHz', { curves: [{ mcs: 7 }] }, [18, 24]],
  ['Two streams of MCS 13 in 320 MHz, with fading', WIDE, [43, 55]],
  ['MCS 7 in 20 MHz with BCC', { curves: [{ mcs: 7, coding: 'bcc' }] }, [21]],
] as const;

test('link against the release', async () => {
  const sides = [await linkIn(CURRENT_ROOT, 'labs/link'), await linkIn(releaseRoot(), 'link')];
  for (const [name, given, snrsDb] of CASES) {
    for (const snrDb of snrsDb) {
      const tallies = sides.map(() => ({ trials: 0, errors: 0 }));
      const [now, then] = inTurns(
        sides.map(({ wifiLinkLab, configOf, sweep }, side) => {
          const { simulate } = sweep(
            configOf(wifiLinkLab, { ...given, payloadOctets: OCTETS, snrDb: [snrDb] }),
          );
          const tally = tallies[side];
          return () => {
            tally.errors += simulate(0, tally.trials, PACKETS).errors;
            tally.trials += PACKETS;
            return (8 * OCTETS * PACKETS) / 1e6;
          };
        }),
        15,
        250,
      );
      const lost = tallies
        .map(({ trials, errors }) => `${((100 * errors) / trials).toFixed(0)}%`)
        .join(' and ');
      const ratio = ratioOf(now, then);
      console.log(
        `${name}, ${snrDb} dB: ${medianOf(now).toFixed(1)} against ${medianOf(then).toFixed(2)} Mbit/s, with ${lost} lost. Ratio ${name.endsWith('BCC') ? ratio.toFixed(2) : atLeast(ratio, TARGET)}`,
      );
    }
  }
});

test('memory of link over a long sweep', async () => {
  const { wifiLinkLab, configOf, sweep } = await linkIn(CURRENT_ROOT, 'labs/link');
  const { simulate, points } = sweep(configOf(wifiLinkLab, { delaySpreadNs: 30 }));
  const used = [2000, 10_000, 10_000, 10_000, 10_000, 10_000].map((packets, round) => {
    for (let n = 0; n < packets; n += PACKETS) simulate((n / PACKETS) % points, round * packets + n, PACKETS);
    return liveMb().toFixed(1);
  });
  console.log(`Heap over 50,000 packets: ${used.join(', ')} MB`);
});
