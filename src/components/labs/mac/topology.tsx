import { memo, useRef, useState, type KeyboardEvent, type MouseEvent, type PointerEvent } from 'react';
import { flushSync } from 'react-dom';
import type { Point } from '../../../engine/channel/room';
import { sameInput, stage } from '../../../engine/core/stage';
import { count } from '../../../engine/core/words';
import {
  addFlow,
  canLink,
  canRemove,
  devicesOf,
  distanceM,
  freePlace,
  hasRoom,
  link,
  nameOf,
  nearest,
  onFloor,
  placeOf,
  type Device,
  type DeviceList,
  type Lists,
} from '../../../engine/mac/lab/edit';
import { FLOOR } from '../../../engine/mac/lab/floor';
import type { MacConfig } from '../../../engine/mac/lab/params';
import { ASSUMED } from '../../../engine/mac/sources';
import { useSelected } from '../../../state/selection';
import { useStore } from '../../../state/store';
import { Icon } from '../../shell/icon';
import { seriesColor } from '../../views/canvas/palette';
import { useExportable } from '../../views/export/registry';
import { Handle, KEY_MOVES } from '../../views/handle';
import { colorStyle, Legend, Panel, type LegendEntry } from '../../views/panel';
import { useWidth } from '../../views/use-width';
import { add, edit, listsOf, pathOf, remove } from './edits';
import { bssOf, DeviceMark, FEW_APS, FloorPlan, inLayers, scaleFor, Shape, type Scale } from './floor-plan';

/** What the next click does, and where the pointer or the arrow keys have brought it. */
type Task = { adds: DeviceList; at: Point } | { from: string; at?: Point };

const NOUNS = { aps: 'AP', clients: 'client' };

/** How near to a device a link must end. */
const REACH_PX = 18;

const HANDLE = { apartPx: 22, radiusPx: 8 };

/** Where the link handle of a device is: on the side away from its AP, unless the floor ends there. */
function handleOf(lists: Lists, device: Device, { pxPerM }: Scale): Point {
  const { x, y } = placeOf(lists, device);
  const apartM = HANDLE.apartPx / pxPerM;
  const isLeft = x + apartM > FLOOR.x || (x > apartM && x < (lists.aps.at(bssOf(lists, device))?.x ?? 0));
  return { x: isLeft ? x - apartM : x + apartM, y };
}

const PEER_FLOW: LegendEntry = ['Flow to a peer', 'ink', 'dashed'];

const unchanged = (lists: Lists) => lists;

function describe({ clients, flows }: Lists, { list, position }: Device): string {
  const number = position + 1;
  if (list === 'aps') return count(clients.filter(({ ap }) => ap === number).length, 'client');
  const own = flows.filter(
    (one) => one.client === number || (one.direction === 'peer' && one.peer === number),
  );
  return `of AP ${clients[position].ap}, ${count(own.length, 'flow')}`;
}

function promptFor(task?: Task, selected?: Device): string {
  if (task && 'adds' in task)
    return `Click a place for the ${NOUNS[task.adds]}, or use the arrow keys and Enter. Escape cancels.`;
  if (!task || !selected)
    return 'Drag a device to move it. Select it to remove it, or to drag a link from its plus.';
  return selected.list === 'aps'
    ? `Pick a client to join ${nameOf(selected)}. Escape cancels.`
    : `Pick an AP for ${nameOf(selected)} to join, or a client to send to. Escape cancels.`;
}

/** The same object for as long as it holds the same, so that other settings leave the map alone. */
const steady = stage((map: { lists: Lists; isFixed: boolean; isOwn: boolean }) => map);

const mapOf = (config: MacConfig) =>
  steady({ lists: listsOf(config), isFixed: config.scenario === 'saturation', isOwn: config.aps.length > 0 });

export const Topology = memo(
  function Topology({ sensedWithinM }: { sensedWithinM: number[] }) {
    const element = useRef<HTMLDivElement>(null);
    const width = useWidth(element);
    const scale = scaleFor(width);
    // A run takes longer than an edit may, so the devices are drawn from the config.
    const { lists, isFixed, isOwn } = useStore(({ configs }) => mapOf(configs.mac as MacConfig));
    const devices = devicesOf(lists);
    const selectedKey = `${useSelected('key')}.`;
    const selected = isFixed ? undefined : devices.find((one) => selectedKey.startsWith(`${pathOf(one)}.`));
    const [begun, setTask] = useState<Task>();
    const task =
      isFixed || (begun && 'from' in begun && begun.from !== (selected && pathOf(selected)))
        ? undefined
        : begun;
    const adding = task && 'adds' in task ? task : undefined;
    const from = task && !adding ? selected : undefined;
    const start = selected && placeOf(lists, selected);
    const targets = from ? devices.filter((one) => canLink(from, one)) : [];

    /** What had the focus may go away with a change, so the focus is handed on after it. */
    const thenFocus = (act: () => void, selector: string) => {
      flushSync(act);
      const wanted = element.current?.querySelector<SVGElement>(selector);
      (wanted ?? element.current)?.focus({ preventScroll: true });
    };
    const endTask = (act?: () => unknown) =>
      thenFocus(() => {
        act?.();
        setTask(undefined);
      }, '.handle[data-selected="true"]');
    const pointOf = ({ clientX, clientY }: MouseEvent): Point => {
      const box = element.current?.getBoundingClientRect() ?? new DOMRect();
      return scale.toM(((clientX - box.left) * width) / box.width, ((clientY - box.top) * width) / box.width);
    };
    const targetAt = (at?: Point) => {
      if (!at || !targets.length) return undefined;
      const target =
        targets[
          nearest(
            targets.map((one) => placeOf(lists, one)),
            at,
          )
        ];
      return distanceM(placeOf(lists, target), at) * scale.pxPerM <= REACH_PX ? target : undefined;
    };
    const aimedAt = targetAt(task?.at);
    const linkTo = (target?: Device) =>
      endTask(() => from && target && edit((now) => link(now, from, target)));
    const removeSelected = (device: Device) => endTask(() => remove(device));

    const onKeyDown = (event: KeyboardEvent) => {
      const move = KEY_MOVES[event.key];
      const focused = (event.target as Element).closest('[data-device]')?.getAttribute('data-device');
      const device = devices.find((one) => pathOf(one) === focused);
      const isPress = event.key === 'Enter' || event.key === ' ';
      const doomed = !task && !isFixed && ['Delete', 'Backspace'].includes(event.key) && (device ?? selected);
      if (task && event.key === 'Escape') endTask();
      else if (adding && move)
        setTask({ ...adding, at: onFloor({ x: adding.at.x + move.x, y: adding.at.y + move.y }) });
      else if (adding && isPress && !(event.target instanceof HTMLButtonElement))
        endTask(() => add(adding.adds, adding.at));
      else if (from && isPress && device) linkTo(device);
      else if (doomed) removeSelected(doomed);
      else return;
      event.preventDefault();
      event.stopPropagation();
    };

    const onPointerUp = (event: PointerEvent) => {
      if (!task || event.button) return;
      // A click on the handle, rather than a drag, leaves the other end to a second click.
      if (
        from &&
        distanceM(pointOf(event), handleOf(lists, from, scale)) * scale.pxPerM < HANDLE.radiusPx + 2
      )
        return;
      if (adding) endTask(() => add(adding.adds, pointOf(event)));
      else linkTo(targetAt(pointOf(event)));
    };

    useExportable(element, {
      label: 'Where the devices are',
      table: () => ({
        head: ['Device', 'Of AP', 'x (m)', 'y (m)'],
        rows: [
          ...lists.aps.map(({ x, y }, n) => [`AP ${n + 1}`, null, x, y]),
          ...lists.clients.map(({ ap, x, y }, n) => [`STA ${n + 1}`, ap, x, y]),
        ],
      }),
    });

    const drawn = (device: Device) => {
      const [path, label, color] = [pathOf(device), nameOf(device), seriesColor(bssOf(lists, device))];
      const mark = <DeviceMark {...{ lists, device, scale }} />;
      const isTarget = from && canLink(from, device);
      return (
        <g key={path} data-device={path}>
          {isFixed || task ? (
            <g
              className={`handle device ${isTarget ? 'pickable' : 'fixed'}`}
              style={colorStyle(color)}
              data-selected={device === from || device === aimedAt}
              {...(isTarget && {
                role: 'button',
                tabIndex: 0,
                'aria-label': `Link to ${label}`,
                onClick: () => linkTo(device),
              })}
            >
              {mark}
            </g>
          ) : (
            <Handle
              className="device"
              floor={FLOOR}
              stepM={1}
              pxPerM={scale.pxPerM}
              onGrab={() => edit(unchanged, path)}
              {...{ path, label, color }}
            >
              {mark}
            </Handle>
          )}
        </g>
      );
    };

    const tools = !isFixed && (
      <>
        {!isOwn && (
          <button className="button" onClick={() => edit(unchanged)}>
            Edit devices and traffic
          </button>
        )}
        {(['aps', 'clients'] as const).map((list) => (
          <button
            key={list}
            className="button"
            aria-pressed={adding?.adds === list}
            disabled={!hasRoom(lists, list)}
            onClick={() =>
              thenFocus(
                () => setTask(adding?.adds === list ? undefined : { adds: list, at: freePlace(lists, list) }),
                '.ghost',
              )
            }
          >
            <Icon name="plus" /> Add {NOUNS[list]}
          </button>
        ))}
      </>
    );
    const end = aimedAt ? placeOf(lists, aimedAt) : task?.at;
    const joins = adding?.adds === 'clients' ? nearest(lists.aps, adding.at) : undefined;
    const canStartLink = selected && devices.some((one) => canLink(selected, one));
    return (
      <Panel title="Topology" className="topology" source={ASSUMED.medium} tools={tools}>
        <div onKeyDown={onKeyDown}>
          <div ref={element} tabIndex={-1}>
            <svg
              className="room"
              width={width}
              height={scale.height}
              role="group"
              aria-label="The devices from above"
              data-task={task !== undefined}
              onPointerMove={(event) => task && setTask({ ...task, at: onFloor(pointOf(event)) })}
              onPointerUp={onPointerUp}
            >
              <FloorPlan
                {...{ lists, scale, sensedWithinM }}
                litBss={selected && !task && lists.aps.length > FEW_APS ? bssOf(lists, selected) : undefined}
              />
              {from && start && end && (
                <path className="band" d={`M${scale.toPx(start)}L${scale.toPx(end)}`} />
              )}
              {inLayers(lists, devices).map(drawn)}
              {selected && canStartLink && !adding && (
                <g
                  className="link-handle"
                  transform={`translate(${scale.toPx(handleOf(lists, selected, scale))})`}
                  onPointerDown={(event) => event.button || setTask({ from: pathOf(selected) })}
                >
                  <title>Drag to another device to link them</title>
                  <circle r={HANDLE.radiusPx} />
                  <path d="M-4 0h8M0 -4v8" />
                </g>
              )}
              {adding && (
                <g style={colorStyle(seriesColor(joins ?? lists.aps.length))}>
                  {joins !== undefined && (
                    <path className="band" d={`M${scale.toPx(adding.at)}L${scale.toPx(lists.aps[joins])}`} />
                  )}
                  <g
                    className="handle device ghost"
                    transform={`translate(${scale.toPx(adding.at)})`}
                    role="button"
                    tabIndex={0}
                    aria-label={`Place the ${NOUNS[adding.adds]} at x ${adding.at.x} m, y ${adding.at.y} m`}
                    onClick={() => endTask(() => add(adding.adds, adding.at))}
                  >
                    <circle className="halo" r={13} />
                    <Shape isAp={adding.adds === 'aps'} />
                  </g>
                </g>
              )}
            </svg>
          </div>
          {!isFixed && (
            <div className="row device-bar">
              <p role="status">
                {selected && !task ? (
                  <>
                    <b>{nameOf(selected)}</b> <span className="muted">{describe(lists, selected)}</span>
                  </>
                ) : (
                  <span className={task ? undefined : 'muted'}>{promptFor(task, selected)}</span>
                )}
              </p>
              {selected && !task && (
                <>
                  <button
                    className="button"
                    disabled={!canStartLink}
                    onClick={() => thenFocus(() => setTask({ from: pathOf(selected) }), '.pickable')}
                  >
                    <Icon name="link" /> Link to…
                  </button>
                  {selected.list === 'clients' &&
                    (['down', 'up'] as const).map((direction) => (
                      <button
                        key={direction}
                        className="button"
                        disabled={!hasRoom(lists, 'flows')}
                        onClick={() => edit((now) => addFlow(now, selected.position, direction))}
                      >
                        <Icon name="plus" /> {direction === 'down' ? 'Down' : 'Up'} flow
                      </button>
                    ))}
                  <button
                    className="button"
                    aria-keyshortcuts="Delete"
                    title={
                      canRemove(lists, selected.list) ? 'Or press Delete' : 'The last AP cannot be removed'
                    }
                    disabled={!canRemove(lists, selected.list)}
                    onClick={() => removeSelected(selected)}
                  >
                    <Icon name="close" /> Remove
                  </button>
                </>
              )}
            </div>
          )}
        </div>
        <Legend
          entries={[
            ['Wi-Fi 8', seriesColor(0), 'dot'],
            ['Legacy', seriesColor(0), 'ring'],
            ['Association, with an arrow for a flow', seriesColor(0), 'line'],
            ...(lists.flows.some(({ direction }) => direction === 'peer') ? [PEER_FLOW] : []),
            ["Where an AP's PPDUs are sensed", seriesColor(0), 'dashed'],
          ]}
        />
      </Panel>
    );
  },
  (a, b) => sameInput(a, b),
);
