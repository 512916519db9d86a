import type { Finding } from '../core/finding';
import { countOnes, type Bits, type BitWriter } from './bits';
import { resolve, type Ahead, type Field, type Layout, type Scope, type Values } from './format';

/** A field at its place in one word. */
export interface Slot {
  field: Field;
  path: string;
  group?: string;
  scope: Scope;
  lsb: number;
  /** Of one element. */
  width: number;
  /** Set for a list. */
  count?: number;
  /** Set if only so many of its bits lie here, and the others in the next fragment. */
  span?: number;
}

export type FieldValue = number | string | number[];
export type FilledSlot = Slot & { value: FieldValue };

/** The half of the codec that differs between reading and writing. */
export interface Port {
  /** When reading: the bits that may be read, and where a length field says that they end. */
  input?: { bits: Bits; end: number };
  output?: { writer: BitWriter; given: unknown };
  /** The slot's value, or undefined where the input ends. */
  take(slot: Slot): FieldValue | undefined;
  /** A number that comes from the input after `lsb` when reading, and from the value given for `path` when writing. */
  settle(
    path: string,
    lsb: number,
    read: (ahead: Ahead) => number,
    write: (given: unknown) => number,
  ): number;
}

export interface Walked {
  values: Values;
  scope: Scope;
  slots: FilledSlot[];
  length: number;
  /** The field that the input ended in. */
  cutAt?: Slot;
  /** Set if a length field left out some of the fields that the scope would hold. */
  isShort?: boolean;
  findings: Finding[];
}

/** Where a walk stands. */
export interface Cursor {
  out: Walked;
  port: Port;
  values: Values;
  scope: Scope;
  prefix: string;
  group?: string;
  visit(layout: Layout): void;
}

/** Whether a number could not hold the value exactly. */
export const isWide = ({ field, width }: Slot) => !field.bitmap && width > 53;

export const slotBits = ({ width, count = 1, span }: Slot) => span ?? width * count;

/** Goes through a layout in transmit order, settling its conditions, widths and counts on the way. */
export function walk(layout: Layout, port: Port, known?: Scope): Walked {
  const out: Walked = { values: {}, scope: { ...known }, slots: [], length: 0, findings: [] };

  function visit(nodes: Layout, values: Values, scope: Scope, prefix: string, group?: string): void {
    const visitField = (field: Field) => {
      const width = resolve(field.bits, scope);
      const path = prefix + field.name;
      const count =
        typeof field.count === 'object'
          ? port.settle(path, out.length, field.count.ahead, (given) =>
              Array.isArray(given) ? given.length : 0,
            )
          : field.count && resolve(field.count, scope);
      if (typeof field.count === 'object' && !count) return;
      if (
        field.isOptional &&
        !port.settle(
          path,
          out.length,
          ({ bitsLeft }) => bitsLeft,
          () => 1,
        )
      )
        return;
      const slot: FilledSlot = { field, path, group, scope, lsb: out.length, width, count, value: 0 };
      if (width === 0) return;
      const value = port.take(slot);
      if (value === undefined) {
        out.cutAt = slot;
        return;
      }
      values[field.name] = field.text?.of(value as number) ?? value;
      if (!Array.isArray(value)) scope[field.name] = typeof value === 'string' ? countOnes(value) : value;
      slot.value = value;
      out.slots.push(slot);
      out.length += slotBits(slot);
    };

    for (const node of nodes) {
      if (out.cutAt) return;
      if ('name' in node) {
        visitField(node);
      } else if ('when' in node) {
        if (node.when(scope)) visit(node.then, values, scope, prefix, group);
      } else if ('visit' in node) {
        node.visit({
          out,
          port,
          values,
          scope,
          prefix,
          group,
          visit: (inner) => visit(inner, values, scope, prefix, group),
        });
      } else if ('preview' in node) {
        const peek = (ahead: Ahead) =>
          ahead.bitsLeft > (node.unlessWithin ?? -Infinity) ? ahead.peek(node.offset, node.bits) : 0;
        scope[node.preview] = port.settle(
          prefix + node.preview,
          out.length,
          peek,
          (given) => Number(given) || 0,
        );
      } else if ('alignTo' in node) {
        const bits = (node.alignTo - (out.length % node.alignTo)) % node.alignTo;
        visitField({ name: 'padding', label: 'Padding', short: 'Pad', bits, role: 'reserved' });
      } else {
        const { times } = node;
        const elements: Values[] = (values[node.repeat] = []);
        const max = typeof times === 'object' ? times.max : resolve(times, scope);
        for (let i = 0; i < max && !out.cutAt; i++) {
          const path = `${prefix}${node.repeat}.${i}`;
          if (typeof times === 'object' && (i > 0 || times.while)) {
            const goesOn = (ahead: Ahead) => Number(times.while ? times.while(ahead) : ahead.bitsLeft >= 8);
            if (!port.settle(path, out.length, goesOn, (given) => Number(given !== undefined))) break;
          }
          const name = `${node.label} ${i + 1}`;
          visit(
            node.each,
            (elements[i] = {}),
            { ...scope, position: i },
            `${path}.`,
            group ? `${group}, ${name}` : name,
          );
        }
      }
    }
  }

  visit(layout, out.values, out.scope, '');
  return out;
}
