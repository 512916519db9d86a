import { useRef } from 'react';
import type { Point } from '../../../engine/channel/room';
import { FLOOR } from '../../../engine/mac/lab/floor';
import type { MacConfig } from '../../../engine/mac/lab/params';
import { ASSUMED } from '../../../engine/mac/sources';
import { change } from '../../../state/actions';
import { configOf, useStore } from '../../../state/store';
import { seriesColor } from '../../views/canvas/palette';
import { Handle } from '../../views/handle';
import { colorStyle, Legend, Panel } from '../../views/panel';
import { useExportable } from '../../views/export/registry';
import { useWidth } from '../../views/use-width';
import type { Props } from './view';

const MARGIN = 14;
const SCALE_M = 10;

export function Topology({ config: { scenario }, result: { topology }, plot }: Props) {
  const element = useRef<HTMLDivElement>(null);
  const width = useWidth(element);
  const live = useStore((state) => configOf(state) as MacConfig);
  const isOwn = scenario !== 'saturation' && live.aps?.length > 0;
  // A run takes longer than a drag may, so what is dragged is drawn from the config.
  const { aps, clients } = isOwn ? live : topology;
  const pxPerM = Math.max(1, (width - 2 * MARGIN) / FLOOR.x);
  const px = ({ x, y }: Point) => [MARGIN + x * pxPerM, MARGIN + (FLOOR.y - y) * pxPerM];
  const edit = () => void (isOwn || change(topology));
  const thing = (
    path: string,
    label: string,
    point: Point,
    bss: number,
    shape: React.ReactNode,
    dy: number,
  ) => {
    const mark = (
      <g transform={`translate(${px(point)})`}>
        {shape}
        <text y={dy}>{clients.length > 8 ? label.replace('STA ', '') : label}</text>
      </g>
    );
    return scenario === 'saturation' ? (
      <g key={path} className="handle device fixed" style={colorStyle(seriesColor(bss))}>
        {mark}
      </g>
    ) : (
      <Handle
        key={path}
        className="device"
        color={seriesColor(bss)}
        floor={FLOOR}
        stepM={1}
        onGrab={edit}
        {...{ path, label, pxPerM }}
      >
        {mark}
      </Handle>
    );
  };
  useExportable(element, {
    label: 'Where the devices are',
    table: () => ({
      head: ['Device', 'Of AP', 'x (m)', 'y (m)'],
      rows: [
        ...aps.map(({ x, y }, n) => [`AP ${n + 1}`, null, x, y]),
        ...clients.map(({ ap, x, y }, n) => [`STA ${n + 1}`, ap, x, y]),
      ],
    }),
  });
  const tools = !isOwn && scenario !== 'saturation' && (
    <button className="button" onClick={edit}>
      Edit devices and traffic
    </button>
  );
  return (
    <Panel
      title="Topology"
      source={ASSUMED.medium}
      hint={scenario === 'saturation' ? undefined : 'Drag a device.'}
      tools={tools}
    >
      <div ref={element}>
        <svg
          className="room"
          width={width}
          height={FLOOR.y * pxPerM + 2 * MARGIN}
          role="group"
          aria-label="The devices from above"
        >
          <rect className="floor" x={MARGIN} y={MARGIN} width={FLOOR.x * pxPerM} height={FLOOR.y * pxPerM} />
          {aps.map((ap, n) => (
            <circle
              key={n}
              className="range"
              style={colorStyle(seriesColor(n))}
              transform={`translate(${px(ap)})`}
              r={(plot.sensedWithinM[n] ?? 0) * pxPerM}
            />
          ))}
          {clients.map((client, n) => (
            <path
              key={n}
              className="association"
              style={colorStyle(seriesColor(client.ap - 1))}
              d={`M${px(client)}L${px(aps[client.ap - 1] ?? client)}`}
            />
          ))}
          <g transform={`translate(${px({ x: 2, y: 2 })})`}>
            <path className="association" style={colorStyle('muted')} d={`M0 -4v4h${SCALE_M * pxPerM}v-4`} />
            <text x={(SCALE_M * pxPerM) / 2} y={-9}>{`${SCALE_M} m`}</text>
          </g>
          {aps.map((ap, n) =>
            thing(`aps.${n}`, `AP ${n + 1}`, ap, n, <path d="M0 -9L9 7H-9z" data-legacy={!ap.uhr} />, -17),
          )}
          {clients.map((client, n) =>
            thing(
              `clients.${n}`,
              `STA ${n + 1}`,
              client,
              client.ap - 1,
              <circle r={5} data-legacy={!client.uhr} />,
              14,
            ),
          )}
        </svg>
      </div>
      <Legend
        entries={[
          ['Wi-Fi 8', seriesColor(0), 'dot'],
          ['Legacy', seriesColor(0), 'ring'],
          ["Where an AP's PPDUs are sensed", seriesColor(0), 'dashed'],
        ]}
      />
    </Panel>
  );
}
