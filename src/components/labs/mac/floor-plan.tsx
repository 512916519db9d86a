import { useId } from 'react';
import type { Point } from '../../../engine/channel/room';
import { distanceM, nameOf, placeOf, type Device, type Lists } from '../../../engine/mac/lab/edit';
import { FLOOR } from '../../../engine/mac/lab/floor';
import { seriesColor } from '../../views/canvas/palette';
import { colorStyle } from '../../views/panel';

const MARGIN = 18;
const SCALE_M = 10;

/** With more clients, their labels are bare numbers, shown where there is room. */
const MOST_NAMED = 8;

/** With more clients, their dots are smaller. */
const MOST_LARGE = 60;

/** With more APs, their ranges are faint. */
export const FEW_APS = 4;

/** The floor as it fits a width. */
export function scaleFor(width: number) {
  const pxPerM = Math.max(1, (width - 2 * MARGIN) / FLOOR.x);
  return {
    pxPerM,
    height: FLOOR.y * pxPerM + 2 * MARGIN,
    toPx: ({ x, y }: Point) => [MARGIN + x * pxPerM, MARGIN + (FLOOR.y - y) * pxPerM],
    toM: (left: number, top: number): Point => ({
      x: (left - MARGIN) / pxPerM,
      y: FLOOR.y - (top - MARGIN) / pxPerM,
    }),
  };
}

export type Scale = ReturnType<typeof scaleFor>;

/** The position of its AP, or its own. */
export const bssOf = ({ clients }: Lists, { list, position }: Device) =>
  list === 'aps' ? position : clients[position].ap - 1;

/** From the back. A crowd of clients would bury its APs. */
export const inLayers = ({ aps, clients }: Lists, devices: Device[]) =>
  clients.length > MOST_LARGE ? [...devices.slice(aps.length), ...devices.slice(0, aps.length)] : devices;

/** An arrowhead on the line between two points, past its middle. */
function headOf({ toPx }: Scale, from: Point, to: Point): string {
  const [[x0, y0], [x1, y1]] = [toPx(from), toPx(to)];
  const length = Math.hypot(x1 - x0, y1 - y0);
  if (length < 24) return '';
  const [dx, dy] = [(x1 - x0) / length, (y1 - y0) / length];
  const tip = length / 2 + 7;
  return `M${x0 + dx * tip} ${y0 + dy * tip}l${-6 * dx - 3 * dy} ${-6 * dy + 3 * dx}l${6 * dy} ${-6 * dx}z`;
}

interface PlanProps {
  lists: Lists;
  scale: Scale;
  sensedWithinM: number[];
  /** It stands out, since colours repeat among many. */
  litBss?: number;
}

/** All that lies under the devices: the floor, ranges, associations and flows. */
export function FloorPlan({ lists: { aps, clients, flows }, scale, sensedWithinM, litBss }: PlanProps) {
  const { pxPerM, toPx } = scale;
  const clipId = useId();
  const floor = { x: MARGIN, y: MARGIN, width: FLOOR.x * pxPerM, height: FLOOR.y * pxPerM };
  const look = (bss: number) => ({
    style: colorStyle(seriesColor(bss)),
    'data-faint': litBss === undefined ? undefined : bss !== litBss,
  });
  return (
    <>
      <clipPath id={clipId}>
        <rect {...floor} />
      </clipPath>
      <rect className="floor" {...floor} />
      <g clipPath={`url(#${clipId})`} data-many={aps.length > FEW_APS}>
        {aps.map((ap, n) => {
          const [cx, cy] = toPx(ap);
          return (
            <circle
              key={n}
              className="range"
              r={(sensedWithinM[n] ?? 0) * pxPerM}
              {...{ cx, cy }}
              {...look(n)}
            />
          );
        })}
      </g>
      {clients.map((client, n) => (
        <path
          key={n}
          className="association"
          d={`M${toPx(client)}L${toPx(aps[client.ap - 1] ?? client)}`}
          {...look(client.ap - 1)}
        />
      ))}
      {flows.map(({ client, direction, peer }, n) => {
        const own = clients.at(client - 1);
        const other = direction === 'peer' ? clients.at(peer - 1) : own && aps.at(own.ap - 1);
        if (!own || !other) return null;
        if (direction === 'peer')
          return (
            <g key={n} style={colorStyle('ink')}>
              <path className="peer" d={`M${toPx(own)}L${toPx(other)}`} />
              <path className="flow" d={headOf(scale, own, other)} />
            </g>
          );
        const d = direction === 'up' ? headOf(scale, own, other) : headOf(scale, other, own);
        return <path key={n} className="flow" d={d} {...look(own.ap - 1)} />;
      })}
      <g transform={`translate(${toPx({ x: 0, y: 0 })})`}>
        <path className="association" style={colorStyle('muted')} d={`M0 7v4h${SCALE_M * pxPerM}v-4`} />
        <text className="tick" x={SCALE_M * pxPerM + 18} y={10}>{`${SCALE_M} m`}</text>
      </g>
    </>
  );
}

interface ShapeProps {
  isAp: boolean;
  isLegacy?: boolean;
  isSmall?: boolean;
}

export const Shape = ({ isAp, isLegacy, isSmall }: ShapeProps) =>
  isAp ? (
    <path d="M0 -9L9 7H-9z" data-legacy={isLegacy} />
  ) : (
    <circle r={isSmall ? 3.5 : 5} data-legacy={isLegacy} />
  );

/** Whether a client's number would cover another device, or the label of one. */
function isCrowded({ aps, clients }: Lists, position: number, pxPerM: number): boolean {
  const own = clients[position];
  const label = { x: own.x, y: own.y - 13 / pxPerM };
  const isNear = (a: Point, b: Point, px: number) => distanceM(a, b) * pxPerM < px;
  return (
    aps.some((ap) => isNear(label, { x: ap.x, y: ap.y + 8 / pxPerM }, 24)) ||
    clients.some(
      (other, n) => n !== position && (isNear(label, other, 12) || (n < position && isNear(own, other, 21))),
    )
  );
}

export function DeviceMark({ lists, device, scale }: { lists: Lists; device: Device; scale: Scale }) {
  const isAp = device.list === 'aps';
  const isNamed = isAp || lists.clients.length <= MOST_NAMED;
  return (
    <g transform={`translate(${scale.toPx(placeOf(lists, device))})`}>
      <circle className="halo" r={isAp ? 13 : 9} cy={isAp ? 1 : 0} />
      <Shape
        isAp={isAp}
        isLegacy={!lists[device.list][device.position].uhr}
        isSmall={lists.clients.length > MOST_LARGE}
      />
      <text y={isAp ? -18 : 15} data-crowded={!isNamed && isCrowded(lists, device.position, scale.pxPerM)}>
        {isNamed ? nameOf(device) : device.position + 1}
      </text>
    </g>
  );
}
