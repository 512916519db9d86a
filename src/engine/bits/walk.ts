import { countOnes } from './bits';
import { resolve, type Field, type Layout, type Scope, type Values } from './format';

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
}

export type FieldValue = number | string | number[];
export type FilledSlot = Slot & { value: FieldValue };

/** The half of the codec that differs between reading and writing. */
export interface Port {
  /** The slot's value, or undefined where the input ends. */
  take(slot: Slot): FieldValue | undefined;
  /** Whether an open-ended repeat has the element at `path`, which would start at `lsb`. */
  has(path: string, lsb: number): boolean;
}

export interface Walked {
  values: Values;
  scope: Scope;
  slots: FilledSlot[];
  length: number;
  /** The field that the input ended in. */
  cutAt?: Slot;
}

/** Whether a number could not hold the value exactly. */
export const isWide = ({ field, width }: Slot) => !field.bitmap && width > 53;

export const slotBits = ({ width, count = 1 }: Slot) => width * count;

/** Goes through a layout in transmit order, settling its conditions, widths and counts on the way. */
export function walk(layout: Layout, port: Port): Walked {
  const out: Walked = { values: {}, scope: {}, slots: [], length: 0 };

  function visit(nodes: Layout, values: Values, scope: Scope, prefix: string, group?: string): void {
    const visitField = (field: Field) => {
      const width = resolve(field.bits, scope);
      const count = field.count === undefined ? undefined : resolve(field.count, scope);
      const slot: Slot = { field, path: prefix + field.name, group, scope, lsb: out.length, width, count };
      if (width === 0) return;
      const value = port.take(slot);
      if (value === undefined) {
        out.cutAt = slot;
        return;
      }
      values[field.name] = value;
      if (!Array.isArray(value)) scope[field.name] = typeof value === 'string' ? countOnes(value) : value;
      out.slots.push(Object.assign(slot, { value }));
      out.length += slotBits(slot);
    };

    for (const node of nodes) {
      if (out.cutAt) return;
      if ('when' in node) {
        if (node.when(scope)) visit(node.then, values, scope, prefix, group);
      } else if ('alignTo' in node) {
        const bits = (node.alignTo - (out.length % node.alignTo)) % node.alignTo;
        visitField({ name: 'padding', label: 'Padding', short: 'Pad', bits, role: 'reserved' });
      } else if ('repeat' in node) {
        const { times } = node;
        const elements: Values[] = (values[node.repeat] = []);
        const max = typeof times === 'object' ? times.max : resolve(times, scope);
        for (let i = 0; i < max && !out.cutAt; i++) {
          const path = `${prefix}${node.repeat}.${i}`;
          if (typeof times === 'object' && i > 0 && !port.has(path, out.length)) break;
          const name = `${node.label} ${i + 1}`;
          visit(
            node.each,
            (elements[i] = {}),
            { ...scope, position: i },
            `${path}.`,
            group ? `${group}, ${name}` : name,
          );
        }
      } else {
        visitField(node);
      }
    }
  }

  visit(layout, out.values, out.scope, '');
  return out;
}
