import type { Lab } from '../engine/core/lab';
import type { Config } from '../engine/core/param';
import type { Ran } from '../engine/sweep/attempt';
import { call } from './host';
import { callers, dismissPool, dropPoints } from './pool';
import { runnerOf } from './start';

/** Results are kept as JSON, so that another figure or a wider range costs no run twice. */
const MOST_KEPT_CHARACTERS = 2e7;

/** A drag passes through many configs. Only one that stays is worth its runs. */
const SETTLE_MS = 150;

const kept = new Map<string, string>();
let keptCharacters = 0;
let keptFile: object | undefined;
let turn = 1;

function keep(key: string, json: string): void {
  if (!kept.has(key)) keptCharacters += key.length + json.length;
  kept.set(key, json);
  for (const [oldKey, old] of kept) {
    if (keptCharacters <= MOST_KEPT_CHARACTERS) break;
    kept.delete(oldKey);
    keptCharacters -= oldKey.length + old.length;
  }
}

export const stopPoints = () => dropPoints(turn++);

/** Runs configs on the pool, or with a file on the worker that holds it. It ends early after `stopPoints` or another call. */
export async function runPoints<Run extends { config: Config }>(
  lab: Lab,
  file: object | undefined,
  runs: Iterator<Run>,
  onRan: (run: Run, ran: Ran) => void,
): Promise<void> {
  stopPoints();
  const own = turn;
  if (file !== keptFile) {
    kept.clear();
    [keptFile, keptCharacters] = [file, 0];
  }
  const settled = new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
  const employ = async (hand: typeof call) => {
    for (let next = runs.next(); !next.done; next = runs.next()) {
      const { config } = next.value;
      const key = lab.id + JSON.stringify(config);
      const json =
        kept.get(key) ??
        (await settled.then(() =>
          own === turn
            ? hand((api) => api.runPoint(own, runnerOf(lab, config), config, file && lab.opens))
            : undefined,
        ));
      if (own !== turn || json === undefined) return;
      keep(key, json);
      onRan(next.value, JSON.parse(json));
    }
  };
  try {
    await Promise.all((file ? [call] : callers()).map(employ));
  } catch (thrown) {
    if (own !== turn) return;
    stopPoints();
    if (!file) dismissPool();
    throw thrown;
  }
}

/** What stands in for the lists that a config leaves empty. */
export const ownListsOf = async (lab: Lab, config: Config): Promise<Config> =>
  (Object.values(config).some((value) => Array.isArray(value) && !value.length) &&
    (await call((api) => api.ownLists(runnerOf(lab, config), config)))) ||
  {};
