import { bitsOf } from '../bits/bits';
import { edit } from '../bits/encode';
import { getAt, isRecord, setAt } from '../core/collections';
import { changedKeys, parseConfig } from '../core/config';
import { isInputError } from '../core/input-error';
import type { Lab, Runner } from '../core/lab';
import type { Config, Param } from '../core/param';
import { citation, type Citation, type Source } from '../core/source';
import { seededRandom } from '../dsp/random';
import { FORMATS } from '../formats';
import { exampleOf, paramsIn } from './catalogue';
import type { Entry } from './entry';

// A rule is code that looks at a config, so the rules are listed by running the labs until they have been broken.

const RANDOM_WALKS = 1500;
const MAX_OPTIONS = 40;

/** Findings that differ only in their numbers are of one rule. */
const shapeOf = (message: string) =>
  message
    .replace(/^With these settings, .* no effect/, 'No effect')
    .replace(/\b[A-Z]\d*\b|[-−+]?\d[\d.,x+#-]*|\b(and|or)\b|s\b|[\s,]/g, '')
    .slice(0, 48);

function valuesOf({ control, default: fallback }: Param, current: unknown): unknown[] {
  if (control.kind === 'choice') return control.options.slice(0, MAX_OPTIONS).map(({ value }) => value);
  if (control.kind === 'number')
    return [control.min, control.max, Math.min(control.max, Number(fallback) + control.step)];
  if (control.kind !== 'list' || !Array.isArray(current)) return [];
  return [
    [],
    current.slice(1),
    current.toReversed(),
    [...current, current.at(-1) ?? control.item.default],
    [...current, ...valuesOf(control.item, []).slice(0, 1)],
  ];
}

/** For the workbench: each variant's example, with one field at a time at its ends. */
function* editedWords(): Generator<Config> {
  for (const format of FORMATS)
    for (const { bits, fields } of format.variants.map((variant) => exampleOf(format, variant)))
      for (const { path, bits: width, role, value } of fields)
        for (const changed of role === 'value' && typeof value === 'number' && width <= 8
          ? [0, 1, 2 ** width - 2, 2 ** width - 1]
          : [])
          try {
            yield { format: format.id, input: edit(format, bitsOf(bits), { [path]: changed }).bits };
          } catch (thrown) {
            if (!isInputError(thrown)) throw thrown;
          }
}

/** Every preset, then each with one setting changed, then with a few changed at random. */
function* configsOf(lab: Lab, budget: number): Generator<Config> {
  const starts = lab.presets.map(({ config }) => parseConfig(lab.config, config));
  const changesOf = (config: Config) =>
    paramsIn(lab.config).flatMap(([path, param]) =>
      getAt(config, path) === undefined
        ? []
        : valuesOf(param, getAt(config, path)).map((value) => setAt(config, path, value)),
    );
  yield* starts;
  if (lab.id === 'sig') return yield* editedWords();
  yield* starts.flatMap(changesOf).slice(0, budget);
  const random = seededRandom(1);
  const pick = <T>(all: T[]) => all[Math.floor(random() * all.length)];
  for (let n = 0; n < Math.min(budget, RANDOM_WALKS); n++)
    yield [1, 2, 3, 4].slice(n % 3).reduce((config) => pick(changesOf(config)), pick(starts));
}

/** The things in a picture that name a source: spans, events and the like. Fields of words are declared. */
function* citedIn(value: unknown): Generator<[label: string, detail: string | undefined, cited: Citation]> {
  if (Array.isArray(value)) for (const item of value.slice(0, 300)) yield* citedIn(item);
  if (!isRecord(value) || ArrayBuffer.isView(value) || 'hex' in value) return;
  const { name, source, status, why, note } = value as Record<string, string>;
  if (name && source)
    yield [
      name,
      why ?? note,
      isRecord(source) ? citation(source as unknown as Source) : ({ source, status } as Citation),
    ];
  for (const inner of Object.values(value)) yield* citedIn(inner);
}

/** `brief` keeps the runs short, and `budget` bounds how many there are of each kind. */
export async function observe(
  lab: Lab,
  budget: number,
  brief: Config = {},
  outline?: Runner['run'],
): Promise<Entry[]> {
  const { run } = await lab.load();
  const found = new Map<string, Entry>();
  const crowding = new Map<string, number>();
  let runs = 0;
  for (const given of configsOf(lab, budget)) {
    try {
      const isPreset = runs++ < lab.presets.length;
      const config = parseConfig(lab.config, isPreset ? given : { ...given, ...brief });
      // An outline has the rules, and is far quicker.
      const { findings, plot } = ((!isPreset && outline) || run)(config, {});
      const target = {
        lab: lab.id,
        config: Object.fromEntries(changedKeys(lab.config, config).map((key) => [key, config[key]])),
      };
      // The best example of a rule has the fewest other findings.
      const add = (key: string, entry: Omit<Entry, 'within' | 'target'>) => {
        if (findings.length >= (crowding.get(key) ?? Infinity) || (found.has(key) && entry.kind !== 'rule'))
          return;
        crowding.set(key, findings.length);
        found.set(key, { ...entry, within: lab.title, target });
      };
      // A reserved code is a matter of its field, which is listed already.
      for (const { message, source, status, severity } of findings.filter(
        (one) => !/a reserved value|A receiver ignores it/.test(one.message),
      ))
        add(source + shapeOf(message), { kind: 'rule', label: message, detail: severity, source, status });
      for (const [label, detail, { source, status }] of citedIn(plot))
        add(source + shapeOf(label), { kind: 'shown', label, detail, source, status });
    } catch (thrown) {
      if (!isInputError(thrown)) throw thrown;
    }
  }
  return [...found.values()];
}
