import { ASSUMED } from '../../../engine/uwb/sources';
import type { ColorName } from '../../views/canvas/palette';
import type { Range } from '../../views/canvas/zoom';
import { LinePlot } from '../../views/line-plot';
import { Legend, Panel, type LegendEntry } from '../../views/panel';
import { fixed, trimmed } from '../../views/units';
import type { Whole } from './view';

const FLOOR_DB = -32;

const found = (peaksM: number[]) =>
  peaksM.length > 3
    ? `${peaksM.length} peaks`
    : peaksM.length
      ? `${peaksM.length > 1 ? 'Peaks' : 'Peak'} at ${peaksM.map((rangeM) => fixed(rangeM, 2)).join(', ')} m`
      : 'No peak';

/** The CIR of one sub-band beside that of the stitched band. */
export function Profiles({ config, result, plot: { curves } }: Whole) {
  const truths = config.reflectors.map(({ rangeM }) => rangeM);
  const range: Range = [-0.5, Math.max(1, ...truths) + 0.9];
  const panel = (
    title: string,
    peaksM: number[],
    lines: [name: string, color: ColorName, curve: typeof curves.single][],
  ) => (
    <Panel title={title} hint={found(peaksM)} half source={lines.length > 1 ? ASSUMED.stitching : undefined}>
      <LinePlot
        label={`The CIR of ${title}`}
        height={180}
        x={{ title: 'Range past the direct path (m)', range }}
        y={{ title: 'Magnitude (dB)', range: [FLOOR_DB, 4] }}
        series={lines.map(([name, color, { levelsDb, firstM, stepM }]) => ({
          name,
          color,
          curve: levelsDb,
          first: firstM,
          step: stepM,
        }))}
        decorate={({ pen, x, box }) =>
          truths.forEach((rangeM) => pen.vertical(x(rangeM), box, 'delimiter', { dashed: true }))
        }
      />
      <Legend
        entries={[
          ...lines.toReversed().map(([name, color]): LegendEntry => [name, color, 'line']),
          ['Truth', 'delimiter', 'dashed'],
        ]}
      />
    </Panel>
  );
  return (
    <>
      {panel('One sub-band', result.singlePeaksM, [['499.2 MHz', 'preamble', curves.single]])}
      {panel(
        'Stitched',
        result.stitched.peaksM,
        config.correction
          ? [
              ['Without correction', 'faint', curves.uncorrected],
              [`${trimmed(result.bandwidthMhz)} MHz`, 'sensing', curves.corrected],
            ]
          : [
              ['With correction', 'faint', curves.corrected],
              ['Without correction', 'series-5', curves.uncorrected],
            ],
      )}
    </>
  );
}
