import { TONE_KHZ } from '../../../engine/wifi/spec/band';
import { ASSUMED } from '../../../engine/wifi/labs/dru/uplink/sources';
import { change } from '../../../state/actions';
import { seriesColor } from '../../views/canvas/palette';
import type { Point } from '../../views/canvas/pen';
import { DataTable } from '../../views/data-table';
import { LinePlot, type Series } from '../../views/line-plot';
import { Figures, Legend, Panel, UserBadge, type LegendEntry } from '../../views/panel';
import { fixed, orDash, signed } from '../../views/units';
import type { Whole } from './view';

const HEIGHT = 160;
const TYPICAL_OFFSET_HZ = 350;

/** What spreading gains under a limit per MHz, and what it costs in leakage. */
export function Reach({ config, result, plot }: Whole) {
  if (!result.reach) return null;
  const { budgets, station } = result.reach;
  const budget = station && budgets[station.position];
  const colors = [seriesColor(station?.position ?? 0), 'ink'] as const;
  const legend: LegendEntry[] = [
    [station ? result.users[station.position].name : '', colors[0], 'line'],
    ['A regular RU of its size', 'ink', 'line'],
  ];
  const limit = config.psdLimitDbmPerMhz;
  const atTypical = (levels: number[] | null) =>
    orDash(levels?.[station?.offsetsHz.indexOf(TYPICAL_OFFSET_HZ) ?? 0], (db) => `${fixed(db)} dB`);
  const leakage = [station?.own, station?.regular].map(
    (side) => side?.leakageDb?.map((db, n): Point => [Number(station?.offsetsHz[n]) / 1000, db]) ?? [],
  );
  return (
    <>
      {station && budget && plot.reach && (
        <>
          <Figures
            figures={[
              {
                label: `Power of user ${station.position + 1}`,
                value: `${fixed(budget.own.powerDbm, 1)} dBm`,
                note: `${signed(budget.own.powerDbm - budget.regular.powerDbm, 1)} dB over an RRU`,
              },
              {
                label: 'Range',
                value: `${fixed(budget.own.rangeM)} m`,
                note: `RRU: ${fixed(budget.regular.rangeM)} m`,
                source: ASSUMED.budget,
              },
              {
                label: 'Measured peak',
                value: `${fixed(station.own.peakDbmPerMhz, 1)} dBm/MHz`,
                note: `RRU: ${fixed(station.regular.peakDbmPerMhz, 1)}; limit ${fixed(limit, 1)}`,
              },
              {
                label: `Leakage at ${TYPICAL_OFFSET_HZ} Hz`,
                value: atTypical(station.own.leakageDb),
                note: `RRU: ${atTypical(station.regular.leakageDb)}`,
              },
            ]}
          />
          <Panel title="Spectral density" hint="Measured on data symbols">
            <LinePlot
              label="The power in each MHz, for the user's RU and for a regular one"
              height={HEIGHT}
              x={{ title: 'Frequency (MHz)', range: [-config.bandwidth / 2, config.bandwidth / 2] }}
              y={{ title: 'Density (dBm/MHz)', range: [limit - 26, limit + 4] }}
              series={plot.reach.densities.map((curve, n): Series => ({
                name: n ? 'Regular RU' : 'Own RU',
                color: colors[n],
                curve,
                step: TONE_KHZ / 1000,
              }))}
              decorate={({ pen, box }) =>
                pen.horizontal(box.top + ((box.bottom - box.top) * 4) / 30, box, 'error')
              }
            />
            <Legend entries={[...legend, ['Limit', 'error', 'line']]} />
          </Panel>
          <Panel title="Leakage" hint="From a full band of other users">
            <LinePlot
              label="The power that the other users put on this user's tones, over their frequency offset"
              height={HEIGHT}
              x={{ title: 'Their frequency offset (kHz)', range: [0, 10.2] }}
              y={{ title: 'Leakage (dBc)', range: [-70, -5] }}
              series={leakage.map((line, n): Series => ({
                name: n ? 'Regular RU' : 'Own RU',
                color: colors[n],
                line,
              }))}
            />
            <Legend entries={legend} />
          </Panel>
        </>
      )}
      <Panel
        title="Link budget"
        hint="Click a user to measure it. Beside each value is that of a regular RU."
        source={ASSUMED.budget}
      >
        <DataTable
          label="Each user's link budget"
          heads={['User', 'MCS', 'Power (dBm)', 'Sensitivity (dBm)', 'Path loss (dB)', 'Range (m)']}
          maxHeight={320}
          selected={station?.position}
          onPick={(position) => change({ station: position + 1 })}
          rows={budgets.map((one, position) => {
            const both = (key: 'powerDbm' | 'lossDb' | 'rangeM', digits: number) =>
              one && (
                <>
                  {fixed(one.own[key], digits)}{' '}
                  <span className="muted">/ {fixed(one.regular[key], digits)}</span>
                </>
              );
            return [
              <>
                <UserBadge position={position} /> {result.users[position].name}
              </>,
              config.users[position].mcs,
              both('powerDbm', 1),
              one && fixed(one.own.sensitivityDbm, 1),
              both('lossDb', 1),
              both('rangeM', 0),
            ];
          })}
        />
      </Panel>
    </>
  );
}
