import fc from 'fast-check';
import { parseConfig } from '../engine/core/config';
import type { Finding } from '../engine/core/finding';
import type { Lab } from '../engine/core/lab';
import type { Param } from '../engine/core/param';

const MAX_LIST_LENGTH = 6;

/** A lab's defaults with some keys changed. */
export const configOf = <C>(lab: Lab, given: Partial<Record<keyof C, unknown>> = {}) =>
  parseConfig(lab.config, given) as C;

/** Runs each config once, since rules share examples and findings share fixes. */
export function findingsOnce<C>(run: (config: C, context: object) => { findings: Finding[] }) {
  const known = new Map<string, Finding[]>();
  return (config: C): Finding[] => {
    const key = JSON.stringify(config);
    const findings = known.get(key) ?? run(config, {}).findings;
    known.set(key, findings);
    return findings;
  };
}

/** Any value that a parameter allows. A text keeps its default. */
export function anyValueOf({ control, schema, default: fallback }: Param): fc.Arbitrary<unknown> {
  switch (control.kind) {
    case 'choice':
      return fc.constantFrom(...control.options.map((option) => option.value));
    case 'number': {
      const { min, max } = control;
      return schema.safeParse((min + max) / 2 + 0.001).success
        ? fc.integer({ min: 0, max: 1000 }).map((n) => Math.min(max, min + ((max - min) * n) / 1000))
        : fc.integer({ min, max });
    }
    case 'text':
      return fc.constant(fallback);
    case 'list':
      return fc.array(anyValueOf(control.item), { maxLength: Math.min(control.max, MAX_LIST_LENGTH) });
    case 'record':
      return fc.record(
        Object.fromEntries(Object.entries(control.params).map(([key, param]) => [key, anyValueOf(param)])),
      );
  }
}
