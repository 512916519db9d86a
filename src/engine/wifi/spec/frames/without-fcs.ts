import type { Ahead, Format, Layout } from '../../../bits/format';
import { FCS, FCS_BITS } from './fields';

/** The formats tell where a list ends by the room for the FCS, so they are told that it is still to come. */
const withRoom = ({ bitsLeft, peek }: Ahead): Ahead => ({ bitsLeft: bitsLeft + FCS_BITS, peek });

function adapted(node: Layout[number]): Layout[number] {
  if ('preview' in node && node.unlessWithin !== undefined)
    return { ...node, unlessWithin: node.unlessWithin - FCS_BITS };
  if ('repeat' in node && typeof node.times === 'object' && node.times.while) {
    const { max, while: goesOn } = node.times;
    return { ...node, times: { max, while: (ahead) => goesOn(withRoom(ahead)) } };
  }
  if ('name' in node && typeof node.count === 'object') {
    const { ahead: countOf } = node.count;
    return { ...node, count: { ahead: (ahead) => countOf(withRoom(ahead)) } };
  }
  return node;
}

/** The format of a frame for all that comes before its FCS. No field can then be read from it. */
export const withoutFcs = (format: Format): Format => ({
  ...format,
  variants: format.variants.map((variant) => ({
    ...variant,
    layout: variant.layout.filter((node) => node !== FCS).map(adapted),
    rules: (scope, values) => variant.rules?.(scope, { ...values, fcs: null }) ?? [],
  })),
});
