import { scaleLinear } from 'd3-scale';
import { ASSUMED } from '../../../engine/uwb/sources';
import { select, useSelected } from '../../../state/selection';
import { drawTimeAxis, drawYAxis } from '../../views/canvas/axes';
import { Plot, type Frame, type Pointer } from '../../views/canvas/plot';
import { padded } from '../../views/canvas/zoom';
import { Legend, Panel } from '../../views/panel';
import type { Props } from './view';

/** Each slot at the frequencies that it sends on, or reports on. */
export function Schedule({ result: { subBands }, plot: { slots, slotNs } }: Props) {
  const selected = useSelected('transmission');
  const rangeOf = (some: typeof subBands): [number, number] => [
    Math.min(...some.map((s) => s.fromMhz)),
    Math.max(...some.map((s) => s.toMhz)),
  ];

  const draw = ({ pen, x, box }: Frame) => {
    const y = scaleLinear(padded(rangeOf(subBands)), [box.bottom, box.top]);
    drawYAxis(pen, y, box, 'Frequency (GHz)', { per: 1000 });
    drawTimeAxis(pen, x, box, slotNs);
    slots.forEach(({ kind, covers }, slot) => {
      const [low, high] = rangeOf(covers.map((n) => subBands[n]));
      const tile = { left: x(slot) + 1, right: x(slot + 1) - 1, top: y(high), bottom: y(low) };
      if (kind === 'report') {
        pen.tile(tile, 'header', 0.14, { dashed: true });
        pen.label(['Report', 'R'], tile);
        return;
      }
      pen.tile(tile, subBands[covers[0]].inBand ? 'sensing' : 'error', 0.36);
      pen.label([`${covers[0] + 1}`], tile, { bold: true });
      if (selected === String(covers[0])) pen.tile(tile, 'ink', 0, { width: 2 });
    });
  };
  const onPick = ({ value }: Pointer) =>
    select('transmission', slots[Math.min(slots.length - 1, Math.floor(value))].covers[0]);

  return (
    <Panel title="Time and frequency" source={ASSUMED.stitchingSlots} half>
      <Plot
        label="The transmissions and reports, slot by slot"
        height={196}
        axis={[0, slots.length]}
        {...{ draw, onPick }}
      />
      <Legend
        entries={[
          ['Sensing packet', 'sensing', 'tint'],
          ['Report, at the band that it describes', 'header', 'tint'],
        ]}
      />
    </Panel>
  );
}
