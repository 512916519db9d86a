import { useState } from 'react';
import { sameJson } from '../../../engine/core/collections';
import { ASSUMED } from '../../../engine/uwb/sources';
import { change } from '../../../state/actions';
import { Segmented } from '../../controls/choice';
import type { Point } from '../../views/canvas/pen';
import type { Pointer } from '../../views/canvas/plot';
import { DataTable } from '../../views/data-table';
import { LinePlot } from '../../views/line-plot';
import { Legend, Panel } from '../../views/panel';
import { fixed, orDash } from '../../views/units';
import type { RecordingProps } from './view';

type Row = RecordingProps['result']['window'];

const MEASURES = {
  movingLostPercent: { label: 'Energy', title: 'Energy lost (%)', digits: 1, least: 5 },
  missedPercent: { label: 'Misses', title: 'Missed (%)', digits: 0, least: 5 },
  rangeErrorM: { label: 'Range', title: 'Range error (m)', digits: 3, least: 0.05 },
  breathingErrorPerMin: { label: 'Rate', title: 'Rate error (/min)', digits: 2, least: 0.5 },
};
type Measure = keyof typeof MEASURES;
const KEYS = Object.keys(MEASURES) as Measure[];

const windowOf = ({ bitmapMode, bitmapLength, subWindow, gapTaps, offset }: Row) => ({
  bitmapMode,
  bitmapLength,
  subWindow,
  gapTaps,
  offset,
});

/** The size of a report against what it loses of this recording. */
export function Windows({ result: { windows, window } }: RecordingProps) {
  const [measure, setMeasure] = useState<Measure>('movingLostPercent');
  const pointsOf = (rows: Row[]) =>
    rows.flatMap((row): Point[] => (row[measure] === null ? [] : [[row.reportOctets, row[measure]]]));
  const all = pointsOf([...windows, window]);
  const top = Math.max(MEASURES[measure].least, ...all.map(([, value]) => value));
  // Of the bitmaps of one size, the one with the least error.
  const pick = ({ value }: Pointer) => {
    const [best] = windows.toSorted(
      (a, b) =>
        Math.abs(a.reportOctets - value) - Math.abs(b.reportOctets - value) ||
        (a[measure] ?? Infinity) - (b[measure] ?? Infinity),
    );
    change(windowOf(best));
  };
  return (
    <Panel
      title="Report size against error"
      source={ASSUMED.predefinedBitmaps}
      hint="Click one to use it."
      tools={
        <Segmented
          label="Error"
          value={measure}
          options={KEYS.map((value) => ({ value, label: MEASURES[value].label }))}
          onChange={setMeasure}
        />
      }
    >
      <LinePlot
        label="The error of each bitmap, by the size of its report"
        height={170}
        x={{
          title: 'Report (octets)',
          range: [0, 1.05 * Math.max(window.reportOctets, ...windows.map((row) => row.reportOctets))],
        }}
        y={{ title: MEASURES[measure].title, range: [-0.08 * top, 1.08 * top] }}
        series={[
          { name: 'Bitmaps', color: 'preamble', dots: pointsOf(windows), radius: 2.6 },
          { name: 'In use', color: 'ink', dots: pointsOf([window]), radius: 6, alpha: 1 },
        ]}
        onPick={pick}
      />
      <Legend
        entries={[
          [
            'A predefined bitmap at its best offset, decoded, against all that moves in the whole CIR',
            'preamble',
            'dot',
          ],
          ['In use', 'ink', 'ring'],
        ]}
      />
      <DataTable
        label="Bitmaps"
        heads={['Bitmap', 'Offset', 'Octets', ...KEYS.map((key) => MEASURES[key].title)]}
        rows={windows.map((row) => [
          <span
            style={{ whiteSpace: 'nowrap' }}
          >{`${row.bitmapLength} taps: 2 × ${row.subWindow}, gap ${row.gapTaps}`}</span>,
          row.offset,
          row.reportOctets,
          ...KEYS.map((key) => orDash(row[key], (value) => fixed(value, MEASURES[key].digits))),
        ])}
        selected={windows.findIndex((row) => sameJson(windowOf(row), windowOf(window)))}
        onPick={(n) => change(windowOf(windows[n]))}
        maxHeight={200}
      />
    </Panel>
  );
}
