import { memoize } from '../../../core/collections';
import type { Bandwidth } from '../../spec/band';
import { MRU_SIZE, regularSizes, type Unit } from '../../spec/ru';
import type { User } from './params';
import { unitsFor } from './place';
import { druSizes } from '../../spec/dru/plan';
import type { Dbw } from '../../spec/dru/tables';

/** An RU in a tree. It covers the leaves from `first` on; leaves are the RUs of the smallest size. */
export interface TreeNode {
  size: User['size'];
  index: number;
  first: number;
  leaves: number;
}

export interface Tree {
  leaves: number;
  /** By size, the largest first. */
  rows: TreeNode[][];
}

function nest(levels: Unit[][]): Tree {
  const [leaves] = levels;
  const nodeOf = ({ size, index, tones }: Unit): TreeNode => {
    // A leaf belongs to the RU that holds most of it: the edge tones of some regular RUs lie outside their parent.
    const inside = leaves.map((leaf) => tones.includes(leaf.tones[leaf.size / 2]));
    const first = inside.indexOf(true);
    return { size: size as User['size'], index, first, leaves: inside.lastIndexOf(true) - first + 1 };
  };
  return { leaves: leaves.length, rows: levels.map((units) => units.map(nodeOf)).reverse() };
}

const druTree = memoize((dbw: Dbw) =>
  nest(druSizes(dbw).map((size) => unitsFor(80, { type: 'dru', dbw, block: 0 }, size))),
);

const regularTree = memoize((bandwidth: Bandwidth) => {
  const sizes = regularSizes(Math.min(bandwidth, 80)).filter((size) => size !== MRU_SIZE);
  return nest(sizes.map((size) => unitsFor(bandwidth, { type: 'rru', dbw: 80, block: 0 }, size)));
});

/** The RUs to click on. */
export function allocationTrees(bandwidth: Bandwidth) {
  const dru: Record<Dbw, Tree> = { 20: druTree(20), 40: druTree(40), 60: druTree(60), 80: druTree(80) };
  return { dru, regular: regularTree(bandwidth) };
}
