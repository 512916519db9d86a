import { useEffect, useRef } from 'react';
import { targetAt, type Point } from '../../engine/channel/room';
import type { Room } from '../../engine/channel/room-params';
import type { Accuracy } from '../../engine/radar/tracking/accuracy';
import type { ColorName } from './canvas/palette';
import { Handle } from './handle';
import { colorStyle, Legend } from './panel';
import { useTwin } from '../compare/twins';
import { scaleLinear } from './canvas/scale';
import { useExportable } from './export/registry';
import { AccuracyShade, FoundMark, PinnedRoom, type Found } from './room-found';
import { whenChanged } from './unchanged';
import './room.css';
import { useWidth } from './use-width';

const MARGIN = { left: 38, right: 14, top: 14, bottom: 36 };
const MAX_HEIGHT_PX = 340;

export interface Ellipse {
  foci: [Point, Point];
  rangeM: number;
  color?: ColorName;
}

/** The pattern of a beam. */
export interface Lobe {
  /** x and y in turn. */
  outline: Float32Array;
  color: ColorName;
}

interface Props {
  room: Room;
  timeS: number;
  /** By position. One without a colour is drawn faint, and one that hears all ways alike round. */
  devices: { label: string; color?: ColorName; isRound?: boolean }[];
  lobes?: Lobe[];
  /** What the receivers found. */
  ellipses: Ellipse[];
  positions: Found[];
  accuracy?: Accuracy;
}

const tableOf = ({ room, timeS, devices, positions }: Props) => ({
  head: ['What', 'x (m)', 'y (m)', 'Major semi-axis (m)', 'Minor semi-axis (m)', 'Major axis (°)'],
  rows: [
    ...room.devices.map(({ x, y }, n) => [`Device ${devices[n]?.label ?? n + 1}`, x, y]),
    ...room.targets
      .map((target) => targetAt(target, timeS))
      .map(({ x, y }, n) => [`Target ${n + 1} (truth)`, x, y]),
    ...room.reflectors.map(({ x, y }, n) => [`Reflector ${n + 1}`, x, y]),
    ...positions.map(({ x, y, ellipse }) => [
      'Located',
      x,
      y,
      ellipse.majorM,
      ellipse.minorM,
      ellipse.angleDeg,
    ]),
  ],
});

/** Apart, since a sweep of beams has thousands of points. */
const Lobes = whenChanged(function Lobes({
  lobes,
  origin,
  pxPerM,
}: Pick<Props, 'lobes'> & { origin: Point; pxPerM: number }) {
  const pxOf = (metres: number, n: number) =>
    (n % 2 ? origin.y - pxPerM * metres : origin.x + pxPerM * metres).toFixed(1);
  return lobes?.map(({ outline, color }, i) => (
    <polygon
      key={i}
      className="lobe"
      style={colorStyle(color)}
      points={Array.from(outline, pxOf).join(' ')}
    />
  ));
});

/** A room from above, in which everything can be dragged, under what the receivers make of it. */
export function RoomView(props: Props) {
  const { room, timeS, devices, lobes, ellipses, positions, accuracy } = props;
  const element = useRef<HTMLDivElement>(null);
  const width = useWidth(element);
  const { twin } = useTwin('room', props);
  // Browsers ignore `touch-action` inside an SVG, and on all of it that would stop the page from scrolling.
  useEffect(() => {
    const node = element.current;
    const hold = (event: TouchEvent) =>
      (event.target as Element).closest('.handle') && event.preventDefault();
    node?.addEventListener('touchmove', hold, { passive: false });
    return () => node?.removeEventListener('touchmove', hold);
  }, []);
  useExportable(element, {
    label: 'What is in the room',
    table: () => tableOf(props),
    pinned: twin && (() => tableOf(twin)),
  });
  const everything = [
    ...room.devices,
    ...room.targets,
    ...room.reflectors,
    ...room.walls.flatMap((w) => [
      { x: w.x1, y: w.y1 },
      { x: w.x2, y: w.y2 },
    ]),
  ];
  const [widthM, depthM] = (['widthM', 'depthM'] as const).map((side) =>
    Math.max(room[side], twin?.room[side] ?? 0),
  );
  const pxPerM = Math.max(1, Math.min((width - MARGIN.left - MARGIN.right) / widthM, MAX_HEIGHT_PX / depthM));
  const [floorWidth, floorHeight] = [widthM * pxPerM, depthM * pxPerM];
  const left = MARGIN.left + Math.max(0, (width - MARGIN.left - MARGIN.right - floorWidth) / 2);
  const x = scaleLinear([0, widthM], [left, left + floorWidth]);
  const y = scaleLinear([0, depthM], [MARGIN.top + floorHeight, MARGIN.top]);
  const ownFloor = { x: left, y: y(room.depthM), width: room.widthM * pxPerM, height: room.depthM * pxPerM };
  // What lies past the floor is drawn at its edge, where it can still be taken hold of.
  const at = (point: Point) =>
    `translate(${x(Math.min(point.x, room.widthM))} ${y(Math.min(point.y, room.depthM))})`;
  const ticksOf = (scale: typeof x, px: number) => scale.ticks(px / 55).filter(Number.isInteger);
  const floor = { x: room.widthM, y: room.depthM };
  const isCut = everything.some((point) => point.x > room.widthM || point.y > room.depthM);

  return (
    <div ref={element}>
      <svg
        className="room"
        width={width}
        height={MARGIN.top + floorHeight + MARGIN.bottom}
        role="group"
        aria-label="The room from above"
      >
        <clipPath id="floor">
          <rect {...ownFloor} />
        </clipPath>
        <rect className="floor" {...ownFloor} />
        {accuracy && <AccuracyShade {...{ accuracy, floor, x, y }} />}
        {twin && <PinnedRoom {...twin} {...{ x, y }} />}
        {ticksOf(x, floorWidth).map((metres) => (
          <g key={metres} className="tick">
            <path d={`M${x(metres)} ${MARGIN.top}v${floorHeight}`} />
            <text x={x(metres)} y={y(0) + 15}>
              {metres}
            </text>
          </g>
        ))}
        {ticksOf(y, floorHeight).map((metres) => (
          <g key={metres} className="tick">
            <path d={`M${left} ${y(metres)}h${floorWidth}`} />
            <text x={left - 14} y={y(metres)}>
              {metres}
            </text>
          </g>
        ))}
        <text className="tick" x={left + floorWidth / 2} y={y(0) + 29}>
          x (m)
        </text>
        <text
          className="tick"
          transform={`translate(${left - 30} ${MARGIN.top + floorHeight / 2}) rotate(-90)`}
        >
          y (m)
        </text>

        <g clipPath="url(#floor)">
          <Lobes lobes={lobes} origin={{ x: x(0), y: y(0) }} pxPerM={pxPerM} />
          {ellipses.map(({ foci: [a, b], rangeM, color = 'sensing' }, i) => (
            <ellipse
              key={i}
              style={colorStyle(color)}
              className="range"
              rx={Math.max(0, rangeM) * pxPerM}
              ry={Math.sqrt(Math.max(0, rangeM ** 2 - (Math.hypot(b.x - a.x, b.y - a.y) / 2) ** 2)) * pxPerM}
              transform={`translate(${x((a.x + b.x) / 2)} ${y((a.y + b.y) / 2)}) rotate(${(Math.atan2(a.y - b.y, b.x - a.x) * 180) / Math.PI})`}
            />
          ))}
          {room.targets.map((target, i) => {
            const half = target.motion === 'walking' ? (target.walkM / 2) * pxPerM : 0;
            return (
              <path
                key={i}
                className="walk"
                d={`M${-half} 0H${half}`}
                transform={`${at(target)} rotate(${-target.directionDeg})`}
              />
            );
          })}
        </g>

        {room.walls.map(({ x1, y1, x2, y2 }, i) => {
          const [path, ends] = [
            `walls.${i}`,
            [
              ['x1', 'y1'],
              ['x2', 'y2'],
            ] as [string, string][],
          ];
          const line = `M${x(x1)} ${y(y1)}L${x(x2)} ${y(y2)}`;
          return (
            <g key={i}>
              <Handle label={`Wall ${i + 1}`} className="wall" keys={ends} {...{ path, pxPerM, floor }}>
                <path className="reach" d={line} />
                <path d={line} />
              </Handle>
              {[
                { x: x1, y: y1 },
                { x: x2, y: y2 },
              ].map((end, n) => (
                <Handle
                  key={n}
                  label={`End ${n + 1} of wall ${i + 1}`}
                  className="end"
                  keys={[ends[n]]}
                  {...{ path, pxPerM, floor }}
                >
                  <circle r={4} transform={at(end)} />
                </Handle>
              ))}
            </g>
          );
        })}
        {room.reflectors.map((reflector, i) => (
          <Handle
            key={i}
            label={`Reflector ${i + 1}`}
            path={`reflectors.${i}`}
            className="reflector"
            {...{ pxPerM, floor }}
          >
            <rect x={-7} y={-7} width={14} height={14} rx={2} transform={at(reflector)} />
          </Handle>
        ))}
        {room.devices.map((device, i) => (
          <Handle
            key={i}
            label={`Device ${i + 1}`}
            path={`devices.${i}`}
            className={devices[i].color ? 'device' : 'device idle'}
            color={devices[i].color}
            {...{ pxPerM, floor }}
          >
            <g transform={at(device)}>
              {devices[i].isRound ? (
                <circle r={6} />
              ) : (
                <path d="M-5 -9L11 0L-5 9z" transform={`rotate(${-device.headingDeg})`} />
              )}
              <text {...(devices[i].isRound ? { y: 15 } : { x: device.x > 0.8 * room.widthM ? -32 : 32 })}>
                {devices[i].label}
              </text>
            </g>
          </Handle>
        ))}
        {room.targets.map((target, i) => (
          <Handle
            key={i}
            label={`Target ${i + 1}`}
            path={`targets.${i}`}
            className="target"
            {...{ pxPerM, floor }}
          >
            <g transform={at(targetAt(target, timeS))}>
              <circle r={12} />
              <text y={-21} x={target.x > room.widthM - 0.3 ? -20 : 0}>{`${i + 1} ${target.motion}`}</text>
            </g>
          </Handle>
        ))}
        {positions.map((found, i) => (
          <FoundMark key={i} {...{ found, x, y }} />
        ))}
      </svg>
      {twin && (
        <Legend
          name={null}
          entries={[
            [
              'A: its floor, walls and things in grey dashes, and its positions pale. Ranges, beams and shades are of B only.',
              'muted',
              'dashed',
            ],
          ]}
        />
      )}
      {isCut && <p className="muted">Something lies past the floor. Make the floor larger to see where.</p>}
    </div>
  );
}
