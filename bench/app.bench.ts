// LABS=link,sig and SETTINGS=default or largest pick rows. CHANGES is the most key presses in a row of the table,
// ROW_S the seconds after which it makes do with fewer, and LIMIT_S the longest wait for one result.
import { test, type Browser } from '@playwright/test';
import Table from 'cli-table3';
import { cpus } from 'node:os';
import { percentile, type Change } from './probes';
import { builtReleaseRoot, CURRENT_ROOT, RELEASE } from './release';
import { SCENARIOS, type Scenario, type Settings } from './scenarios';
import { atLeast, medianOf, ratioOf } from './turns';
import { LIMIT_MS, served, Visit } from './visit';

const CHANGES = Number(process.env.CHANGES ?? 40);
const ROW_MS = 1000 * Number(process.env.ROW_S ?? 10);
const CURVE_ROUNDS = Number(process.env.CURVE_ROUNDS ?? 3);
const TARGETS = { firstMs: 17, wholeMs: 50, largestFirstMs: 50, progressMs: 300, codeKb: 250, curves: 5 };

/** Long enough to see the first paint and the progress of a change that is known to outlast the limit. */
const GLANCE_MS = 600;

const isWanted = (variable: string, name: string) => process.env[variable]?.split(',').includes(name) ?? true;

/** The current build, then the release. */
let servers: Awaited<ReturnType<typeof served>>[] = [];

test.beforeAll(async () => {
  servers = await Promise.all([CURRENT_ROOT, builtReleaseRoot()].map(served));
});
test.afterAll(() => servers.forEach(({ stop }) => stop()));

interface Side {
  /** Unset once it runs on beyond the limit, since it would take the cores from the other side. */
  visit?: Visit;
  changes: Change[];
  isRefused?: boolean;
  codeKb?: { first: number; all: number };
}

async function measure(browser: Browser, scenario: Scenario, settings: Settings) {
  const sides: Side[] = [];
  for (const { url } of servers) {
    const visit = await Visit.of(browser, url, scenario.lab, { ...scenario.study, ...settings.config });
    const state = await visit.prepare(scenario, settings);
    const isAtRest = state === 'at rest';
    if (state === 'refused' && !sides.length) throw new Error(`${scenario.lab} refuses its scenario.`);
    sides.push(
      isAtRest
        ? { visit, changes: [], codeKb: await visit.codeKb() }
        : { changes: [], isRefused: state === 'refused' },
    );
    if (!isAtRest) await visit.close();
  }
  let spentMs = 0;
  for (let n = 0; n < CHANGES && (n < 3 || spentMs < ROW_MS); n++)
    for (const side of n % 2 ? sides.toReversed() : sides) {
      const startMs = performance.now();
      const isSlow = side.changes.some(({ wholeMs }) => wholeMs === undefined);
      const change = await side.visit?.change(scenario, isSlow ? GLANCE_MS : LIMIT_MS);
      if (change) side.changes.push(change);
      if (change?.isStuck) side.visit = void (await side.visit?.close());
      spentMs += performance.now() - startMs;
    }
  const [now, release] = sides;
  await release.visit?.close();
  const longTasksMs = await now.visit?.drag(scenario);
  await now.visit?.close();
  return { now, release, longTasksMs };
}

/** What did not come within the limit counts as endless. */
const timeOf = ({ changes }: Side, name: keyof Change, share: number) =>
  percentile(
    changes.map((change) => change[name] ?? Infinity),
    share,
  ) ?? Infinity;

const text = (value: number) =>
  Number.isNaN(value) ? 'none' : value < Infinity ? value.toFixed(0) : `>${LIMIT_MS}`;

/** Such as `12 (24, 2.0x)`: now, and in brackets the release and its ratio to now. */
function beside(value: number, ofRelease: number, target = Infinity): string {
  const ratio = Number.isFinite(value + ofRelease) ? `, ${(ofRelease / value).toFixed(1)}x` : '';
  return `${text(value)} (${text(ofRelease)}${ratio})${value > target ? ' MISSED' : ''}`;
}

/** A frame more is allowed, since work that ends in it has no need of a bar. */
function progressOf({ changes }: Side): string {
  const slow = changes.filter(({ wholeMs = Infinity }) => wholeMs > TARGETS.progressMs + TARGETS.firstMs);
  const times = slow.flatMap(({ progressMs }) => progressMs ?? []);
  if (!slow.length) return 'not needed';
  const when = times.length ? `, at ${text(medianOf(times))} ms` : '';
  return `${times.length} of ${slow.length}${when}${times.length < slow.length ? ' MISSED' : ''}`;
}

const tasksOf = (longTasksMs?: number[]) =>
  longTasksMs?.length
    ? `${longTasksMs.length}, up to ${Math.max(...longTasksMs)} ms MISSED`
    : (longTasksMs?.length ?? 'no drag');

// These report and never fail on a time, since times depend on the machine and on what else it is doing.
for (const kind of ['default', 'largest'].filter((one) => isWanted('SETTINGS', one)))
  test(`from a control to the picture, at the ${kind} settings`, async ({ browser }) => {
    const isDefault = kind === 'default';
    const head = ['lab', 'n', 'first paint p50', 'whole p50', 'whole p95', 'drag tasks > 50 ms'];
    const table = new Table({
      head: [...head, ...(isDefault ? ['kB to first draw', 'kB in all'] : ['progress and Cancel'])],
      style: { head: [], border: [], compact: true },
    });
    for (const scenario of SCENARIOS.filter(({ lab }) => isWanted('LABS', lab))) {
      const settings = isDefault ? {} : scenario.largest;
      if (!settings) continue;
      const { now, release, longTasksMs } = await measure(browser, scenario, settings);
      const times = (name: keyof Change, share: number, target?: number) =>
        beside(timeOf(now, name, share), release.isRefused ? NaN : timeOf(release, name, share), target);
      const [code, codeOfRelease] = [now, release].map(({ codeKb }) => codeKb ?? { first: NaN, all: NaN });
      table.push([
        [scenario.lab, scenario.name].filter(Boolean).join(', '),
        now.changes.length,
        times('firstMs', 0.5, isDefault ? TARGETS.firstMs : TARGETS.largestFirstMs),
        times('wholeMs', 0.5),
        times('wholeMs', 0.95, isDefault ? TARGETS.wholeMs : undefined),
        now.visit ? tasksOf(longTasksMs) : 'did not rest MISSED',
        ...(isDefault
          ? [beside(code.first, codeOfRelease.first, TARGETS.codeKb), text(code.all)]
          : [progressOf(now)]),
      ]);
      console.log(`${scenario.lab} is done.`);
    }
    console.log(`${cpus().length} x ${cpus()[0].model}, Chromium ${browser.version()}`);
    console.log(
      `Times in ms. In brackets: release ${RELEASE}, and its ratio to now; none if it lacks the settings.\n${table}`,
    );
  });

/** Seconds from the address to complete curves with an empty cache, and from another seed to its curves. */
async function timeCurves(browser: Browser, url: string): Promise<number[]> {
  const visit = await Visit.of(browser, url, 'link');
  const { page } = visit.app;
  const untilComplete = () =>
    page.evaluate(
      () =>
        new Promise<number>((resolve) => {
          const look = () =>
            document.querySelector('main[data-state=ready] .sweep') && resolve(performance.now());
          new MutationObserver(look).observe(document, { subtree: true, attributeFilter: ['data-state'] });
        }),
    );
  const openedMs = await untilComplete();
  const completeMs = untilComplete();
  const changedMs = await page.evaluate(() => ((location.hash = '#/link?seed=2'), performance.now()));
  const seconds = [openedMs, (await completeMs) - changedMs].map((ms) => ms / 1000);
  await visit.close();
  return seconds;
}

if (isWanted('LABS', 'link') && isWanted('SETTINGS', 'default') && CURVE_ROUNDS)
  test('the default curves of link', async ({ browser }) => {
    const [now, release]: number[][][] = [[], []];
    for (let round = 0; round < CURVE_ROUNDS; round++) {
      now.push(await timeCurves(browser, servers[0].url));
      release.push(await timeCurves(browser, servers[1].url));
    }
    for (const [n, name] of ['From the address, with an empty cache', 'After a change of seed'].entries()) {
      const [own, old] = [now, release].map((rounds) => rounds.map((seconds) => seconds[n]));
      const times = `${medianOf(own).toFixed(2)} s, and ${medianOf(old).toFixed(2)} s in the release`;
      console.log(`${name}: ${times}. Times as soon: ${atLeast(ratioOf(old, own), TARGETS.curves)}`);
    }
  });
