// The table of docs/data-path.md: what each feature gains, and how that moves with the settings.
import { test } from '@playwright/test';
import { run } from '../src/engine/public';

type Settings = Record<string, unknown>;
interface Curve {
  rateMbps: number;
  ldpcExtra: boolean;
  snrAt10PercentDb: number | null;
  points: { per: number }[];
}

const SEARCHED_DB = [-12, 44];

async function curveOf(settings: Settings, snrDb: number[], maxErrors: number): Promise<Curve> {
  const { result } = await run('link', { ...settings, snrDb, maxErrors, maxPackets: 8 * maxErrors });
  return (result.curves as unknown as Curve[])[0];
}

/** Where 10% of packets are lost: by halving with few packets, and then from five points around that. */
async function measure(settings: Settings) {
  let [low, high] = SEARCHED_DB;
  while (high - low > 0.3) {
    const middle = (low + high) / 2;
    if ((await curveOf(settings, [middle], 8)).points[0].per > 0.1) low = middle;
    else high = middle;
  }
  const step = settings.delaySpreadNs || settings.interferer ? 1.5 : 0.2;
  const curve = await curveOf(
    settings,
    [-2, -1, 0, 1, 2].map((n) => high + n * step),
    80,
  );
  return { ...curve, db: curve.snrAt10PercentDb ?? NaN };
}

const LENGTHS = [{ payloadOctets: 200 }, { payloadOctets: 500 }, { delaySpreadNs: 50 }];
const FEATURES: [
  name: string,
  without: Settings,
  feature: Settings,
  common: Settings,
  variations: Settings[],
][] = [
  ['LDPC', { coding: 'bcc' }, {}, {}, LENGTHS],
  ['2xLDPC', {}, { coding: '2xldpc' }, {}, [{ payloadOctets: 500 }, { delaySpreadNs: 50 }]],
  ['MCS 17', { mcs: 2 }, { mcs: 17 }, {}, LENGTHS],
  ['MCS 19', { mcs: 4 }, { mcs: 19 }, {}, LENGTHS],
  ['MCS 20', { mcs: 5 }, { mcs: 20 }, {}, LENGTHS],
  ['MCS 23', { mcs: 8 }, { mcs: 23 }, {}, LENGTHS],
  [
    'UEQM',
    { streams: 2 },
    { streams: 2, mcs: 6, ueqmPattern: 1 },
    { antennas: 2, delaySpreadNs: 50 },
    [{ antennas: 4 }, { delaySpreadNs: 0 }],
  ],
  [
    'DRU',
    { kind: 'rru', mcs: 1 },
    { kind: 'dru', mcs: 1 },
    { bandwidth: 80, giNs: 3200, delaySpreadNs: 50, payloadOctets: 500 },
    [{ delaySpreadNs: 0 }, { bandwidth: 20 }],
  ],
  [
    'ELR',
    { mcs: 0 },
    { kind: 'elr', mcs: 0 },
    { giNs: 1600, payloadOctets: 500 },
    [{ payloadOctets: 200 }, { delaySpreadNs: 50 }],
  ],
  [
    'ELR against DCM',
    { mcs: 15 },
    { kind: 'elr', mcs: 0 },
    { giNs: 1600, payloadOctets: 500 },
    [{ delaySpreadNs: 50 }],
  ],
  [
    'IM pilots',
    { mcs: 3 },
    { mcs: 3, imPilots: true },
    { interferer: true, sirDb: 12 },
    [{ sirDb: 9 }, { sirDb: 10 }, { sirDb: 11 }, { sirDb: 15 }, { interferer: false }],
  ],
];

for (const [name, without, feature, common, variations] of FEATURES)
  test(`the gain of ${name}`, async () => {
    for (const variation of [{}, ...variations]) {
      const settings = { payloadOctets: 1450, ...common, ...variation };
      const [before, after] = [
        await measure({ ...settings, curves: [without] }),
        await measure({ ...settings, curves: [feature] }),
      ];
      const both = (text: (one: typeof before) => string) => `${text(before)}, ${text(after)}`;
      console.log(
        `${name} ${JSON.stringify(variation)}: ${both(({ db }) => db.toFixed(2))} dB; gain ${(before.db - after.db).toFixed(2)} dB; ` +
          `${both(({ rateMbps }) => rateMbps.toFixed(1))} Mb/s; extra segment ${both(({ ldpcExtra }) => String(ldpcExtra))}`,
      );
    }
  });
