import { citation } from '../../../engine/core/source';
import { DRAFT } from '../../../engine/uwb/sources';
import { BANDS, CHANNELS, SUB_BAND_MHZ } from '../../../engine/uwb/stitching/channels';
import { adjust } from '../../../state/actions';
import { clearSelection, select, useSelected } from '../../../state/selection';
import { AXIS_HEIGHT, drawXAxis } from '../../views/canvas/axes';
import { Plot, type Frame, type Pointer } from '../../views/canvas/plot';
import { padded, useZoom, ZoomButtons, type Range } from '../../views/canvas/zoom';
import { Inspect } from '../../views/inspect';
import { Legend, Panel, type LegendEntry } from '../../views/panel';
import { trimmed } from '../../views/units';
import type { Props } from './view';

const HEIGHT = 226;
const BRACKET_Y = 20;
const SUB_BANDS = { top: 32, bottom: 130 };
const NARROW_ROW = { top: 138.5, bottom: 161.5 };
const WIDE_ROW = { top: 165.5, bottom: HEIGHT - AXIS_HEIGHT - 6.5 };
const LANE_PX = 21;

const rowOf = (widthMhz: number) => (widthMhz === SUB_BAND_MHZ ? NARROW_ROW : WIDE_ROW);

function drawChannels({ pen, x, box }: Frame, baseChannel: number): void {
  const edges = [box.left, ...BANDS.flatMap(({ fromMhz, toMhz }) => [x(fromMhz), x(toMhz)]), box.right];
  for (let i = 0; i < edges.length; i += 2) {
    const [left, right] = [Math.max(box.left, edges[i]), Math.min(box.right, edges[i + 1])];
    if (right > left) pen.hatch({ left, right, top: SUB_BANDS.top, bottom: SUB_BANDS.bottom }, 'gap', 0.4);
  }
  for (const { channel, centerMhz, widthMhz } of CHANNELS) {
    const tile = {
      left: x(centerMhz - widthMhz / 2) + 1,
      right: x(centerMhz + widthMhz / 2) - 1,
      ...rowOf(widthMhz),
    };
    const isBase = channel === baseChannel;
    pen.tile(tile, isBase ? 'accent' : 'faint', isBase ? 0.25 : 0.1);
    pen.label([`Channel ${channel}`, `Ch ${channel}`, `${channel}`], tile, { bold: isBase });
  }
}

function drawSubBands(
  { pen, x, box }: Frame,
  { result }: Props,
  [fromMhz, toMhz]: Range,
  selected?: string,
): void {
  const { top, bottom } = SUB_BANDS;
  // Sub-bands that overlap go in different lanes, and each casts a shade down to the channels.
  const lanes = Math.ceil(SUB_BAND_MHZ / result.stepMhz);
  const bars = result.subBands.map(({ fromMhz, toMhz, inBand }, n) => {
    const barTop = top + (n % lanes) * LANE_PX + 0.5;
    const color = inBand ? ('sensing' as const) : ('error' as const);
    return { color, left: x(fromMhz), right: x(toMhz), top: barTop, bottom: barTop + LANE_PX - 3 };
  });
  for (const bar of bars) pen.fill({ ...bar, bottom, top: bar.bottom }, bar.color, 0.13);
  bars.forEach(({ color, ...bar }, n) => {
    const tile = { ...bar, left: bar.left + 1, right: bar.right - 1 };
    pen.fill(tile, 'panel');
    pen.tile(tile, color, 0.36, { dashed: color === 'error' });
    if (selected === String(n)) pen.tile(tile, 'ink', 0, { width: 2 });
    pen.label([`${n + 1}`], tile, { bold: true });
  });
  pen.horizontal(bottom, box, 'faint');
  pen.line(
    [
      [x(fromMhz), BRACKET_Y + 5],
      [x(fromMhz), BRACKET_Y],
      [x(toMhz), BRACKET_Y],
      [x(toMhz), BRACKET_Y + 5],
    ],
    'ink',
  );
  pen.text(`${trimmed(result.bandwidthMhz)} MHz`, x((fromMhz + toMhz) / 2), BRACKET_Y - 9, {
    color: 'ink',
    bold: true,
  });
}

export function BandPlan(props: Props) {
  const { config, result, plot } = props;
  const selected = useSelected('transmission');
  const covered: Range = [
    Math.min(...result.subBands.map((s) => s.fromMhz)),
    Math.max(...result.subBands.map((s) => s.toMhz)),
  ];
  const home = padded([Math.min(covered[0], plot.band.fromMhz), Math.max(covered[1], plot.band.toMhz)], 0.09);
  const zoom = useZoom('plan', [Math.min(0, home[0]), Math.max(11_000, home[1])], 200, home);

  const channelAt = ({ value, y }: Pointer) =>
    CHANNELS.find(
      ({ centerMhz, widthMhz }) =>
        Math.abs(value - centerMhz) < widthMhz / 2 && y >= rowOf(widthMhz).top && y <= rowOf(widthMhz).bottom,
    );
  const onPick = (pointer: Pointer) => {
    const channel = channelAt(pointer);
    if (channel) return adjust('baseChannel', channel.channel);
    const distances = result.centersMhz.map((centerMhz) => Math.abs(centerMhz - pointer.value));
    const nearest = Math.min(...distances);
    return nearest < SUB_BAND_MHZ / 2 ? select('transmission', distances.indexOf(nearest)) : clearSelection();
  };
  const readout = (pointer: Pointer) => {
    const channel = channelAt(pointer);
    return channel
      ? `Channel ${channel.channel}: ${channel.centerMhz} MHz, ${channel.widthMhz} MHz wide`
      : `${trimmed(pointer.value, 0)} MHz`;
  };
  const draw = (frame: Frame) => {
    frame.pen.within(frame.box, () => {
      drawChannels(frame, config.baseChannel);
      drawSubBands(frame, props, covered, selected);
    });
    drawXAxis(frame.pen, frame.x, frame.box, 'Frequency (GHz)', { per: 1000 });
  };

  const subBand = result.subBands[Number(selected)];
  const legend: LegendEntry[] = [
    ['Sub-band; the shade is stronger where they overlap', 'sensing', 'tint'],
    ['Base channel', 'accent', 'tint'],
    ['Outside the UWB bands', 'gap', 'hatch'],
  ];
  if (result.subBands.some(({ inBand }) => !inBand)) legend.push(['Leaves the band', 'error', 'dashed']);
  return (
    <Panel title="Channel plan" hint="Click a channel to start from it." tools={<ZoomButtons zoom={zoom} />}>
      <Plot
        table={() => ({
          head: ['Transmission', 'From (MHz)', 'To (MHz)', 'In the band'],
          rows: result.subBands.map(({ fromMhz, toMhz, inBand }, n) => [n + 1, fromMhz, toMhz, inBand]),
        })}
        label="The sub-bands over the UWB channel plan"
        height={HEIGHT}
        axis={zoom}
        left={10}
        top={0}
        {...{ draw, onPick, readout }}
      />
      <Legend entries={legend} />
      {subBand && (
        <Inspect
          title={`Transmission ${Number(selected) + 1}`}
          facts={{
            Carrier: `${trimmed(result.centersMhz[Number(selected)])} MHz`,
            Spans: `${trimmed(subBand.fromMhz)} to ${trimmed(subBand.toMhz)} MHz`,
            Band: `${subBand.inBand ? 'Inside' : 'Leaves'} the ${plot.band.name}`,
          }}
          citation={citation(DRAFT.at('Table 7'))}
        />
      )}
    </Panel>
  );
}
