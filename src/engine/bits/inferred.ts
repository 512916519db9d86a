import { getAt, isRecord } from '../core/collections';
import { readUnsigned } from './bits';
import { readerOf } from './decode';
import type { Ahead, Layout, Part, Scope, Value } from './format';
import { walk } from './walk';

export interface Trial extends Ahead {
  /** How many bits a layout would leave over, or -1 if it would not fit. */
  spare(layout: Layout): number;
}

export interface Inference {
  name: string;
  /** The value of each case. The scope holds the case's position. */
  cases: readonly Value[];
  read(trial: Trial, scope: Scope): number;
  /** The case that the encoder takes if it is given none, from the other values beside it. */
  fill(given: Record<string, unknown>, scope: Scope): number;
}

/** A value that no bits carry, such as which of two layouts follows. The decoder works it out from what is ahead. */
export const inferred = ({ name, cases, read, fill }: Inference): Part => ({
  holds: [],
  visit({ port: { input, output }, out, scope, values, prefix }) {
    if (input) {
      // Input that stops early is tried at the length that it claims.
      const ahead = new Uint8Array(Math.max(0, input.end - out.length));
      ahead.set(input.bits.subarray(out.length));
      const spare = (layout: Layout) => {
        const { cutAt, length } = walk(layout, readerOf(ahead), scope);
        return cutAt ? -1 : ahead.length - length;
      };
      const peek = (offset: number, bits: number) => readUnsigned(ahead, offset, bits);
      scope[name] = read({ bitsLeft: ahead.length, peek, spare }, scope);
    } else {
      const found = prefix ? getAt(output?.given, prefix.slice(0, -1)) : output?.given;
      const given = isRecord(found) ? found : {};
      const asked = cases.findIndex((value) => value === given[name]);
      scope[name] = asked < 0 ? fill(given, scope) : asked;
    }
    values[name] = cases[scope[name]];
  },
});
