import { expect, test } from 'vitest';
import { npzOf } from '../../../testing/cir-dumps';
import { LIGHT_M_PER_NS } from '../../channel/multipath';
import { indices } from '../../core/collections';
import { openFile, type OpenOptions } from '../open';
import type { CirLog } from './log';

const [TAPS, FIRST_M, ECHO_M, WIDTH_NS] = [400, 0.4, [1.5, 1.503], 0.6];
const delayNs = (rangeM: number) => (2 * rangeM) / LIGHT_M_PER_NS;
const envelope = (ns: number) => Math.exp(-((ns / WIDTH_NS) ** 2) / 2);

/** An echo that moves 3 mm away, on a converter's offset. */
function open(carrierGhz: number, tapNs: number, options: OpenOptions) {
  const afterEcho = (rangeM: number) => indices(TAPS).map((n) => delayNs(FIRST_M - rangeM) + n * tapNs);
  const frames = ECHO_M.flatMap(afterEcho).map(
    (ns) => 3 + envelope(ns) * Math.cos(2 * Math.PI * carrierGhz * ns),
  );
  const bytes = npzOf({ frames: [`2, ${TAPS}`, frames] });
  const log = openFile('a', bytes, {
    tapNs,
    layout: 'rows',
    skip: 0,
    values: 'rf',
    firstRangeM: FIRST_M,
    ...options,
  });
  return { ...(log as CirLog), afterEcho };
}

test.each([
  ['under half the sample rate', 7.29, 0.042867],
  ['that is sampled far more often than it needs', 4, 0.025],
  ['whose alias is mirrored', 7.29, 0.1],
  ['in the third Nyquist zone', 7.29, 0.17],
])('a carrier %s leaves the envelope, with the phase of its delay', (_, carrierGhz, tapNs) => {
  const { frames, hasPhase, afterEcho, findings } = open(carrierGhz, tapNs, { carrierHz: carrierGhz * 1e9 });
  expect([hasPhase, findings.filter(({ severity }) => severity !== 'info')]).toEqual([true, []]);
  const peak = Math.max(...frames[0].cir.re.map((re, n) => Math.hypot(re, frames[0].cir.im[n])));
  const scale = peak / Math.max(...afterEcho(ECHO_M[0]).map(envelope));
  frames.forEach(({ cir }, frame) => {
    const phase = -2 * Math.PI * carrierGhz * delayNs(ECHO_M[frame]);
    const errors = afterEcho(ECHO_M[frame]).map((ns, n) =>
      Math.hypot(
        cir.re[n] / scale - envelope(ns) * Math.cos(phase),
        cir.im[n] / scale - envelope(ns) * Math.sin(phase),
      ),
    );
    expect(Math.max(...errors)).toBeLessThan(0.01);
  });
});

test.each<[OpenOptions, string]>([
  [{}, 'the middle of the spectrum, 7.29 GHz, stands in'],
  [{ carrierHz: 4e9 }, 'The spectrum lies around 7.29 GHz'],
  [{ values: 'real' }, '--values rf'],
])('the spectrum speaks up for %j', (options, message) =>
  expect(open(7.29, 0.042867, options).findings.at(-1 - Number(!options.values))?.message).toContain(message),
);

test('a carrier on its own image is refused, as is none at all', () => {
  expect(() => open(5, 0.1, { carrierHz: 5e9 })).toThrow('do not tell I from Q');
  expect(() => open(0, 0.1, {})).toThrow('shows no carrier');
});

test('RF samples without a counter before them need no --skip, and those of a converter no --sign', () => {
  const counts = (n: number) => Math.round(32768 + 9000 * Math.cos(2 * (n % TAPS)) + 40 * Math.sin(n * n));
  const bytes = npzOf({ frames: [`8, ${TAPS}`, indices(8 * TAPS).map(counts)] });
  const options = { tapNs: 0.042867, layout: 'rows', values: 'rf' } as const;
  expect(openFile('a', bytes, options)).toMatchObject({ kind: 'cir-log', tapCount: TAPS });
  const counted = indices(8 * TAPS).map((n) => (n % TAPS ? counts(n) : n));
  expect(openFile('a', npzOf({ frames: [`8, ${TAPS}`, counted] }), options)).toMatchObject({
    open: ['skip'],
    guess: { skip: 1 },
  });
});

test('a few samples that lie very close are guessed to be RF', () => {
  const bytes = npzOf({
    frames: [
      '8, 16',
      indices(128).map((n) => Math.cos(1.6 * (n % 16)) * 0.8 ** (n % 16) + Math.sin(n * n) / 3),
    ],
  });
  const guesses = [0.061, 1].map((tapNs) => openFile('a', bytes, { tapNs, layout: 'rows' }));
  expect(guesses).toMatchObject([{ guess: { values: 'rf' } }, { guess: { values: 'pairs' } }]);
});

test('the carrier shows under a fixed pattern that is stronger than any echo', () => {
  const frames = indices(8).flatMap((frame) =>
    indices(TAPS).map(
      (n) =>
        3 * Math.sin((n % 12) ** 2) +
        envelope((n - 200) * 0.042867) * Math.cos(2 * Math.PI * 7.29 * 0.042867 * n + frame),
    ),
  );
  const log = openFile('a', npzOf({ frames: [`8, ${TAPS}`, frames] }), {
    tapNs: 0.042867,
    layout: 'rows',
    skip: 0,
    values: 'rf',
  });
  expect(Math.abs(Number((log as CirLog).carrierMhz) - 7290)).toBeLessThan(30);
});
