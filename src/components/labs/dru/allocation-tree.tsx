import type { CSSProperties } from 'react';
import { findingsAt, hasError } from '../../../engine/core/finding';
import { subblockOf } from '../../../engine/wifi/band';
import { MAX_USERS, type User } from '../../../engine/wifi/dru/lab';
import { blockCount, firstChannelOf, sameBlock, type Block } from '../../../engine/wifi/dru/modes';
import type { Tree, TreeNode } from '../../../engine/wifi/dru/tree';
import { change, setView } from '../../../state/actions';
import { clearSelection, select, useViewIndex, useViewValue } from '../../../state/selection';
import { Segmented } from '../../controls/choice';
import { seriesColor } from '../../views/canvas/palette';
import { colorStyle, Panel } from '../../views/panel';
import { Terms } from '../../views/terms';
import type { Props } from './view';

type TreeProps = Props & { selected?: number };
type Slot = Block & Pick<User, 'type'>;

const REGULAR = 'Regular RUs';

const subblockOfSlot = (slot: Slot) => (slot.type === 'rru' ? slot.block : subblockOf(firstChannelOf(slot)));
const inSlot = (user: Slot, slot: Slot) =>
  user.type === slot.type && (slot.type === 'rru' ? user.block === slot.block : sameBlock(user, slot));
const overlap = (a: TreeNode, b: TreeNode) => a.first < b.first + b.leaves && b.first < a.first + a.leaves;

function BlockTree({
  config: { users },
  findings,
  selected,
  slot,
  tree,
}: TreeProps & { slot: Slot; tree: Tree }) {
  const nodes = tree.rows.flat();
  const taken = users.map((user) =>
    inSlot(user, slot)
      ? nodes.find(({ size, index }) => size === user.size && index === user.index)
      : undefined,
  );

  /** A free RU gets a new user, in place of any that it overlaps. A taken one is selected, and then freed. */
  const onClick = (node: TreeNode, owner: number) => {
    if (owner >= 0 && owner !== selected) return select('key', `users.${owner}`);
    const kept = users.filter((_, i) => (owner >= 0 ? i !== owner : !(taken[i] && overlap(taken[i], node))));
    if (owner >= 0 || kept.length >= MAX_USERS) {
      clearSelection();
      return change({ users: kept });
    }
    change({ users: [...kept, { ...slot, size: node.size, index: node.index }] });
    select('key', `users.${kept.length}`);
  };

  const title = slot.type === 'rru' ? REGULAR : `DBW ${slot.dbw}, block ${slot.block}`;
  return (
    <div
      className="tree"
      role="group"
      aria-label={title}
      style={{ flexGrow: tree.leaves, '--leaves': tree.leaves } as CSSProperties}
    >
      <h3 className="caption">
        <Terms text={title} />
      </h3>
      {tree.rows.map((row) => (
        <div key={row[0].size} className="level">
          <span className="muted">{row[0].size}</span>
          {row.map((node) => {
            const owner = taken.indexOf(node);
            const name = `${node.size}-tone ${slot.type.toUpperCase()} ${node.index}`;
            return (
              <button
                key={node.index}
                style={{
                  gridColumn: `${node.first + 2} / span ${node.leaves}`,
                  ...(owner >= 0 && colorStyle(seriesColor(owner))),
                }}
                aria-label={name}
                title={owner < 0 ? name : `${name}: user ${owner + 1}`}
                aria-pressed={owner >= 0}
                data-selected={owner === selected}
                data-covered={taken.some((other) => other && overlap(other, node))}
                data-broken={owner >= 0 && hasError(findingsAt(findings, `users.${owner}`))}
                onClick={() => onClick(node, owner)}
              >
                {node.index}
                {owner >= 0 && <small> U{owner + 1}</small>}
              </button>
            );
          })}
        </div>
      ))}
    </div>
  );
}

export function AllocationTree(props: TreeProps) {
  const { config, plot } = props;
  const subblock = useViewIndex('subblock', plot.subblocks.length);
  const wanted = useViewValue('mode');
  const { modes, rule } = plot.subblocks[subblock];
  const choices: { name: string; source?: string; slots: Slot[] }[] = [
    ...modes.map(({ name, source, blocks }) => ({
      name: `DBW ${name}`,
      source,
      slots: blocks.map((block) => ({ ...block, type: 'dru' as const })),
    })),
    { name: REGULAR, slots: [{ type: 'rru', dbw: 80, block: subblock }] },
  ];
  const here = config.users.filter((user) => subblockOfSlot(user) === subblock);
  const holds = (slots: Slot[], user: User) => slots.some((slot) => inSlot(user, slot));
  const fitting = choices.filter(({ slots }) => here.every((user) => holds(slots, user)));
  const current = fitting.find(({ name }) => name === wanted) ?? fitting[0];
  // An allocation that fits no mode is still drawn, block by block.
  const slots =
    current?.slots ??
    here
      .filter(
        (user, i) =>
          here.findIndex((other) => inSlot(other, user)) === i &&
          (user.type === 'rru' || user.block < blockCount(config.bandwidth, user.dbw)),
      )
      .map(({ type, dbw, block }) => ({ type, dbw, block }));

  const choose = (choice: (typeof choices)[number]) => {
    change({ users: config.users.filter((user) => !here.includes(user) || holds(choice.slots, user)) });
    setView({ mode: choice.name, selected: undefined });
  };
  const subblocks = plot.subblocks.map((_, value) => ({ value, label: `80 MHz #${value}` }));
  return (
    <Panel
      title="Allocation"
      hint="Rows are sizes in tones. Click an RU to give it a user (U), and again to free it."
      tools={
        subblocks.length > 1 && (
          <Segmented
            label="Subblock"
            options={subblocks}
            value={subblock}
            onChange={(value) => setView({ subblock: String(value) })}
          />
        )
      }
    >
      <div className="row" role="group" aria-label="Mode">
        {choices.map((choice) => (
          <button
            key={choice.name}
            className="button"
            title={choice.source}
            aria-pressed={choice === current}
            onClick={() => choose(choice)}
          >
            {choice.name}
          </button>
        ))}
        {(!current || !modes.length) && <span className={current ? 'muted' : 'problem'}>{rule}.</span>}
      </div>
      <div className="trees scrolls">
        {slots.map((slot) => (
          <BlockTree
            key={Object.values(slot).join()}
            {...props}
            slot={slot}
            tree={slot.type === 'rru' ? plot.regular : plot.dru[slot.dbw]}
          />
        ))}
      </div>
    </Panel>
  );
}
