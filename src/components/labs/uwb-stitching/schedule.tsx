import { ASSUMED } from '../../../engine/uwb/sources';
import { select, useSelected } from '../../../state/selection';
import { useSharedRange } from '../../compare/twins';
import { drawTimeAxis, drawYAxis } from '../../views/canvas/axes';
import { Plot, type Frame, type Pointer } from '../../views/canvas/plot';
import { scaleLinear } from '../../views/canvas/scale';
import { padded } from '../../views/canvas/zoom';
import { Legend, Panel } from '../../views/panel';
import type { Props } from './view';

/** Each slot at the frequencies that it sends on, or reports on. */
export function Schedule({ result: { subBands }, plot: { slots, slotCount, slotNs } }: Props) {
  const selected = useSelected('transmission');
  const rangeOf = (some: typeof subBands): [number, number] => [
    Math.min(...some.map((s) => s.fromMhz)),
    Math.max(...some.map((s) => s.toMhz)),
  ];
  const band = useSharedRange('band', padded(rangeOf(subBands)));

  const draw = ({ pen, x, box }: Frame) => {
    const y = scaleLinear(band, [box.bottom, box.top]);
    drawYAxis(pen, y, box, 'Frequency (GHz)', { per: 1000 });
    drawTimeAxis(pen, x, box, slotNs);
    slots.forEach(({ kind, covers, first: slot, length }) => {
      const [low, high] = rangeOf(covers.map((n) => subBands[n]));
      const tile = { left: x(slot) + 1, right: x(slot + length) - 1, top: y(high), bottom: y(low) };
      if (kind === 'report') {
        pen.tile(tile, 'header', 0.14, { dashed: true });
        pen.label(['Report', 'R'], tile);
        return;
      }
      // The segments of one packet share its slot.
      covers.forEach((n, segment) => {
        const [left, right] = [segment, segment + 1].map((edge) => x(slot + edge / covers.length));
        const part = {
          left: left + 1,
          right: right - 1,
          top: y(subBands[n].toMhz),
          bottom: y(subBands[n].fromMhz),
        };
        pen.tile(part, subBands[n].inBand ? 'sensing' : 'error', 0.36);
        pen.label([`${n + 1}`], part, { bold: true });
        if (selected === String(n)) pen.tile(part, 'ink', 0, { width: 2 });
      });
    });
  };
  const onPick = ({ value }: Pointer) =>
    select('transmission', (slots.findLast(({ first }) => first <= value) ?? slots[0]).covers[0]);

  return (
    <Panel title="Time and frequency" source={ASSUMED.stitchingSlots} half>
      <Plot
        table={() => ({
          head: ['Start (ns)', 'Slots', 'Holds', 'From (MHz)', 'To (MHz)'],
          rows: slots.map(({ kind, covers, first, length }) => [
            first * slotNs,
            length,
            kind,
            ...rangeOf(covers.map((n) => subBands[n])),
          ]),
        })}
        label="The transmissions and reports, slot by slot"
        height={150}
        axis={[0, slotCount]}
        unit={slotNs}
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
