import { lasting } from './scratch';
import type { Work } from './work';

const isPlain = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;

/** Lists and plain objects are equal by what they hold. Anything else, such as samples or a map, is equal only to itself, unless `sameOther` says so. */
export function sameInput(a: unknown, b: unknown, sameOther?: (a: unknown, b: unknown) => boolean): boolean {
  if (Object.is(a, b)) return true;
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((item, i) => sameInput(item, b[i], sameOther));
  if (!isPlain(a) || !isPlain(b)) return sameOther?.(a, b) ?? false;
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length &&
    keys.every((key) => key in b && sameInput(a[key], b[key], sameOther))
  );
}

/** At most `most` results by their inputs. The one that was used longest ago goes first. */
function shelf<R>(most: number) {
  const kept: { inputs: unknown[]; result: R }[] = [];
  function take(inputs: unknown[]) {
    const at = kept.findIndex((entry) => sameInput(entry.inputs, inputs));
    if (at > 0) kept.unshift(...kept.splice(at, 1));
    return at < 0 ? undefined : kept[0];
  }
  function put(inputs: unknown[], result: R): R {
    if (!take(inputs)) kept.length = Math.min(most, kept.unshift({ inputs, result }));
    return kept[0].result;
  }
  return { take, put };
}

/**
 * A step of a run that is kept while its inputs stay the same, for the last `most` inputs. `compute` must be pure, and
 * nobody may change its inputs or its result afterwards. A kept result is the same object, so it is a cheap input of a later stage.
 */
export function stage<Inputs extends unknown[], R>(compute: (...inputs: Inputs) => R, most = 1) {
  const { take, put } = shelf<R>(most);
  return (...inputs: Inputs): R => {
    const known = take(inputs);
    return known
      ? known.result
      : put(
          inputs,
          lasting(() => compute(...inputs)),
        );
  };
}

/** The same for long work. Work that is dropped before its end leaves nothing behind. */
export function workStage<Inputs extends unknown[], R>(work: (...inputs: Inputs) => Work<R>, most = 1) {
  const { take, put } = shelf<R>(most);
  return function* (...inputs: Inputs): Work<R> {
    const known = take(inputs);
    return known ? known.result : put(inputs, yield* work(...inputs));
  };
}
