import { expect, test } from 'vitest';
import { measured, uploads } from '../../../testing/mac';
import { indices, sum } from '../../core/collections';
import type { FeatureId } from '../lab/catalogue';

// Figures from outside. `docs/mac-validation.md` names their sources.

const STATIONS = [5, 10, 20, 50];
const errorOf = (mbps: number, wanted: number) => Math.abs(mbps / wanted - 1);
const throughputOf = (given: object, features: FeatureId[] = []) =>
  measured(given, features).metrics.throughputMbps;

/** Long enough for so many packets at about this throughput. */
const msFor = (mbps: number) => Math.round((6000 * 12) / mbps);

// prettier-ignore
test.each([
  [54, false, [29.832, 28.152, 26.293, 23.562]], [54, true, [29.286, 27.376, 25.333, 22.416]],
  [6, false, [4.709, 4.345, 3.99, 3.507]],
])("802.11a at %i Mb/s, EIFS %s, is within 3 percent of ns-3's Bianchi table", (rateMbps, eifs, row) => {
  for (const [n, mbps] of row.entries())
    expect(errorOf(throughputOf({ scenario: 'saturation', stations: STATIONS[n], rateMbps, eifs, durationMs: msFor(mbps) }), mbps)).toBeLessThan(0.03);
});

const bianchi = (stations: number, bandwidth: number, aifsn: number, given: object) => ({
  ...uploads(stations, bandwidth, 0.4),
  ...given,
  dataPpdu: 'he',
  maxMpdus: 1,
  retryLimit: 255,
  beacons: false,
  ppduLimitUs: 5484,
  edca: { BE: { aifsn, txopLimitUs: 0 } },
});

// The table adds a slot to each success, as DCF does. EDCA counts at the end of AIFS, so that is its AIFSN 3.
// prettier-ignore
test.each([
  [0, 20, false, [6.375, 5.867, 5.374, 4.7]], [0, 20, true, [6.338, 5.817, 5.315, 4.632]],
  [7, 20, false, [34.967, 33.074, 30.928, 27.698]], [7, 20, true, [34.171, 31.94, 29.526, 26.027]],
  [11, 20, false, [43.004, 41.004, 38.587, 34.815]], [11, 20, true, [41.807, 39.275, 36.428, 32.216]],
  [11, 80, false, [60.341, 58.553, 55.883, 51.292]], [11, 80, true, [58.009, 55.09, 51.467, 45.844]],
])("HE MCS %i in %i MHz, EIFS %s, is within 3 percent of ns-3's Bianchi table", (mcs, bandwidth, eifs, row) => {
  for (const [n, mbps] of row.entries())
    expect(errorOf(throughputOf(bianchi(STATIONS[n], bandwidth, 3, { mcs, eifs, durationMs: msFor(mbps) })), mbps)).toBeLessThan(0.03);
});

test.each([5, 20])(
  "with AIFSN 2, %i stations are within 2 percent of Bianchi's own formula, in which a busy slot counts too",
  (stations) => {
    let tau = 0.05;
    for (let round = 0; round < 500; round++) {
      const p = 1 - (1 - tau) ** (stations - 1);
      tau = 0.9 * tau + 0.2 / (17 + 16 * p * sum(indices(6).map((stage) => (2 * p) ** stage)));
    }
    const [idle, success] = [(1 - tau) ** stations, stations * tau * (1 - tau) ** (stations - 1)];
    // Two symbols after the preamble, then SIFS, the Ack and AIFS. With EIFS a collision takes as long.
    const mbps = (12_000 * success) / (9 * idle + (1 - idle) * (71 + 16 + 28 + 34));
    expect(
      errorOf(throughputOf(bianchi(stations, 80, 2, { mcs: 11, eifs: true, durationMs: 2000 })), mbps),
    ).toBeLessThan(0.02);
  },
);

const TGAX = { mcs: 0, ppduLimitUs: 5484, durationMs: 10_000, edca: { BE: { txopLimitUs: 0 } } };
const TWO_MPDUS = { ...TGAX, dataPpdu: 'he', giUs: 3.2, ampduOctets: 3140 };
const UP = [1, 2].map((client) => ({ client, direction: 'up' }));
const twoBsss = (apXs: number[], clientXs: number[]) => ({
  ...TWO_MPDUS,
  aps: apXs.map((x) => ({ x, y: 20, bandwidth: 20 })),
  clients: clientXs.map((x, n) => ({ x, y: 21, ap: n + 1 })),
  flows: UP,
});
const ON_SECONDARY = {
  ...TGAX,
  dataPpdu: 'vht',
  maxMpdus: 1,
  beacons: false,
  bandwidthFallback: false,
  aps: [
    { x: 50, y: 20, bandwidth: 40 },
    { x: 51, y: 20, bandwidth: 20, channel: 1 },
  ],
  clients: [
    { x: 50, y: 21 },
    { x: 51, y: 21, ap: 2 },
  ],
  // An MSDU of 2,000 octets has 36 of headers, and 100 come in a second.
  flows: [
    { ...UP[0], octets: 1964 },
    { ...UP[1], octets: 1964, pattern: 'poisson', rateMbps: 1.5712 },
  ],
};

test.each<[string, object, FeatureId[], number[]]>([
  ['1a', { ...TWO_MPDUS, ...uploads(1) }, [], [6.627]],
  ['1b', { ...TWO_MPDUS, ...uploads(1) }, ['rts'], [6.445]],
  ['2a', twoBsss([45, 55], [55, 45]), [], [3.042, 3.053]],
  ['2b', twoBsss([40, 60], [47, 53]), [], [3.442, 3.349]],
  ['4', ON_SECONDARY, [], [8.107, 1.522]],
  // Its second BSS delivers 1.304 there, less than it offers, and all that it offers here.
  ['4 with RTS', ON_SECONDARY, ['rts'], [7.761]],
])('TGax calibration test %s is within 5 percent', (_, config, features, wanted) => {
  const { flows } = measured(config, features);
  for (const [n, mbps] of wanted.entries()) expect(errorOf(flows[n].mbps, mbps)).toBeLessThan(0.05);
});

const NS3 = { mcs: 11, ampduOctets: 65_535, ppduLimitUs: 5484, durationMs: 3000 };

test.each<[string, object, FeatureId[], number]>([
  ['one station in 80 MHz', { ...uploads(1, 80), durationMs: 500 }, [], 481.3],
  ['ten stations', uploads(10), [], 103],
  ['ten stations with RTS', uploads(10), ['rts'], 124.2],
  ['voice among video with RTS', { scenario: 'p-edca' }, ['rts'], 109.1],
  [
    'voice among video, where no TXOP has time left over',
    { scenario: 'p-edca', edca: { VI: { txopLimitUs: 4032 } } },
    [],
    69.1,
  ],
])('%s is within 5 percent of ns-3 3.37', (_, config, features, mbps) => {
  expect(errorOf(throughputOf({ ...NS3, ...config }, features), mbps)).toBeLessThan(0.05);
});

// ns-3 3.37 gives 68.7, 69.1, 89.3, 83.9, 69.5 and 93.1 Mb/s for these limits.
test('only without TXNAV does the throughput hang on the microseconds that a TXOP has left over', () => {
  const spreadOf = (txnav: boolean) => {
    const all = [3936, 4032, 4064, 4096, 4128, 4160].map((txopLimitUs) =>
      throughputOf({ ...NS3, scenario: 'p-edca', durationMs: 2000, txnav, edca: { VI: { txopLimitUs } } }),
    );
    return Math.max(...all) / Math.min(...all);
  };
  expect([spreadOf(true) < 1.1, spreadOf(false) > 1.25]).toEqual([true, true]);
});
