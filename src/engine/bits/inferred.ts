import { getAt, isRecord } from '../core/collections';
import { readUnsigned } from './bits';
import { readerOf } from './decode';
import { resolve, type Ahead, type Layout, type Part, type Scope, type Value } from './format';
import { walk, type FilledSlot } from './walk';

export interface Trial extends Ahead {
  /** How many bits a layout would leave over, or -1 if it would not fit. */
  spare(layout: Layout): number;
  /** Whether a layout would meet reserved bits that are set, or a reserved code. */
  meetsReserved(layout: Layout): boolean;
}

export interface Inference {
  name: string;
  /** The value of each case. The scope holds the case's position. */
  cases: readonly Value[];
  read(trial: Trial, scope: Scope): number;
  /** The case that the encoder takes if it is given none, from the other values beside it. */
  fill(given: Record<string, unknown>, scope: Scope): number;
}

const isReserved = ({ field: { role, codes }, value, scope }: FilledSlot) =>
  role === 'reserved' ? value !== 0 : codes !== undefined && !resolve(codes, scope)[Number(value)];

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
      const meetsReserved = (layout: Layout) => walk(layout, readerOf(ahead), scope).slots.some(isReserved);
      const peek = (offset: number, bits: number) => readUnsigned(ahead, offset, bits);
      scope[name] = read({ bitsLeft: ahead.length, peek, spare, meetsReserved }, scope);
    } else {
      const found = prefix ? getAt(output?.given, prefix.slice(0, -1)) : output?.given;
      const given = isRecord(found) ? found : {};
      const asked = cases.findIndex((value) => value === given[name]);
      scope[name] = asked < 0 ? fill(given, scope) : asked;
    }
    values[name] = cases[scope[name]];
  },
});
