import type { CSSProperties } from 'react';
import { useRef } from 'react';
import { indices } from '../../../engine/core/collections';
import { findingsAt, hasError } from '../../../engine/core/finding';
import { count } from '../../../engine/core/words';
import { MAX_USERS } from '../../../engine/wifi/labs/dru/params';
import { blocksFor, type Slot } from '../../../engine/wifi/labs/dru/place';
import {
  fittingLayouts,
  inSlot,
  layoutsOf,
  moveToLayout,
  usersIn,
  type Layout,
} from '../../../engine/wifi/labs/dru/seating';
import type { Tree, TreeNode } from '../../../engine/wifi/labs/dru/tree';
import { subblockCount } from '../../../engine/wifi/spec/band';
import { modesOf } from '../../../engine/wifi/spec/dru/modes';
import { change, setView } from '../../../state/actions';
import { clearSelection, select, useViewIndex, useViewValue } from '../../../state/selection';
import { notify } from '../../../state/store';
import { Segmented } from '../../controls/choice';
import { seriesColor } from '../../views/canvas/palette';
import { useExportable } from '../../views/export/registry';
import { colorStyle, Panel } from '../../views/panel';
import { Terms } from '../../views/terms';
import type { Props } from './view';

type TreeProps = Props & { selected?: number };

function sayIfRemoved(removed: number): void {
  if (removed > 0) notify('info', `${count(removed, 'user')} had to make room. Undo brings them back.`);
}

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
    sayIfRemoved(users.length - kept.length);
  };

  const title = slot.type === 'rru' ? 'Regular RUs' : `DBW ${slot.dbw}, block ${slot.block}`;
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
            const isCovered = taken.some((other) => other && overlap(other, node));
            const name = `${node.size}-tone ${slot.type.toUpperCase()} ${node.index}`;
            return (
              <button
                key={node.index}
                style={{
                  gridColumn: `${node.first + 2} / span ${node.leaves}`,
                  ...(owner >= 0 && colorStyle(seriesColor(owner))),
                }}
                aria-label={name}
                title={`${name}: ${owner >= 0 ? `user ${owner + 1}` : isCovered ? 'overlaps other users, and would replace them' : 'free'}`}
                aria-pressed={owner >= 0}
                data-selected={owner === selected}
                data-covered={isCovered}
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
  const subblocks = indices(subblockCount(config.bandwidth)).map((value) => ({
    value,
    label: `80 MHz #${value}`,
  }));
  const subblock = useViewIndex('subblock', subblocks.length);
  // Older links have it under `mode`, which is also how a lab is presented or embedded.
  const [named, older] = [useViewValue('layout'), useViewValue('mode')];
  const wanted = named ?? older;
  const { modes, rule } = modesOf(config, subblock);
  const fitting = fittingLayouts(config, subblock);
  const current = fitting.find(({ name }) => name === wanted) ?? fitting[0];
  // An allocation that fits no mode is still drawn, block by block.
  const slots =
    current?.slots ??
    usersIn(config, subblock)
      .filter(
        (user, i, all) =>
          all.findIndex((other) => inSlot(other, user)) === i &&
          user.block < blocksFor(config.bandwidth, user),
      )
      .map(({ type, dbw, block }) => ({ type, dbw, block }));

  const trees = useRef<HTMLDivElement>(null);
  useExportable(trees, {
    label: 'The RU of each user',
    table: () => ({
      head: ['User', 'AID', 'Type', 'DBW (MHz)', 'Block', 'Tones', 'Index'],
      rows: config.users.map(({ aid, type, dbw, block, size, index }, n) => [
        n + 1,
        aid,
        type,
        type === 'dru' ? dbw : null,
        block,
        size,
        index,
      ]),
    }),
  });
  const choose = (layout: Layout) => {
    const users = moveToLayout(config, subblock, layout);
    change({ users });
    setView({ layout: layout.name });
    sayIfRemoved(config.users.length - users.length);
  };
  return (
    <Panel
      title="Allocation"
      hint="Rows are sizes in tones. Click an RU to give it a user (U). Click the selected one to free it."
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
        {layoutsOf(config, subblock).map((choice) => (
          <button
            key={choice.name}
            className="button"
            title="Move this 80 MHz, with its users, to this mode"
            aria-pressed={choice.name === current?.name}
            onClick={() => choose(choice)}
          >
            {choice.name}
          </button>
        ))}
        {(!current || !modes.length) && <span className={current ? 'muted' : 'problem'}>{rule}.</span>}
      </div>
      <div ref={trees} className="trees scrolls">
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
