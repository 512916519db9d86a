import { indices } from '../../../engine/core/collections';
import { ASSUMED } from '../../../engine/edmg/sources';
import { setView } from '../../../state/actions';
import { useViewValue } from '../../../state/selection';
import { Segmented } from '../../controls/choice';
import { stationColor } from '../../views/canvas/palette';
import { DataTable } from '../../views/data-table';
import { LinePlot } from '../../views/line-plot';
import { colorStyle, Panel } from '../../views/panel';
import { fixed, orDash, signed } from '../../views/units';
import './leakage.css';
import type { Props } from './view';

export function Correlator({ result, plot, responder }: Props & { responder: number }) {
  const { outputDb = new Float32Array(2) } = plot.responders[responder];
  const { station, locked } = result.responders[responder];
  const top = 10 * Math.ceil(Math.max(...outputDb) / 10) || 0;
  return (
    <Panel
      title="Sync correlator"
      hint={locked ? `Row ${station}, at the offset that it found` : 'No lock'}
      half
    >
      <LinePlot
        label="The output of the responder's correlator over time"
        height={215}
        x={{
          title: 'Since it began to listen (µs)',
          range: [0, (outputDb.length * plot.outputStepNs) / 1000],
        }}
        y={{ title: 'Chip SNR (dB)', range: [Math.min(-35, top - 30), top + 3] }}
        series={[{ color: stationColor(station), curve: outputDb }]}
      />
    </Panel>
  );
}

const FAINTEST_DB = -40;

export function Leakage({ result }: Props) {
  const ofCodes = useViewValue('leakage') === 'codes';
  const rows = ofCodes ? result.codeLeakageDb : result.responders.map(({ leakageDb }) => leakageDb);
  const options = [
    { value: 'received', label: 'Received' },
    { value: 'codes', label: 'Codes alone' },
  ];
  return (
    <Panel
      title="Leakage"
      source={ASSUMED.syncSubfield}
      tools={
        <Segmented
          label="Leakage of"
          {...{ options }}
          value={ofCodes ? 'codes' : 'received'}
          onChange={(leakage) => setView({ leakage })}
        />
      }
      half
    >
      <table className="leakage">
        <thead>
          <tr>
            <th>Subfield</th>
            {indices(8).map((n) => (
              <th key={n}>{n + 1}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {indices(8).map((row) => (
            <tr key={row} style={colorStyle('preamble')}>
              <th>STA {row + 1}</th>
              {indices(8).map((column) => {
                const db = rows[row]?.[column];
                const share = typeof db === 'number' ? Math.min(1, Math.max(0, 1 - db / FAINTEST_DB)) : 0;
                const background = `color-mix(in srgb, var(--color) ${45 * share}%, var(--sunken))`;
                return (
                  <td key={column} style={db === undefined ? undefined : { background }}>
                    {db === undefined ? '' : db === null ? '−∞' : fixed(Math.round(db) + 0)}
                  </td>
                );
              })}
            </tr>
          ))}
        </tbody>
      </table>
      <p className="muted">
        The highest output within one Golay length, in dB against its own subfield
        {ofCodes ? '.' : ', with beams and noise.'}
      </p>
    </Panel>
  );
}

export function Responders({ result, responder }: Props & { responder: number }) {
  return (
    <Panel title="Responders" hint="Errors are against the truth.">
      <DataTable
        label="What each responder found"
        heads={[
          'Responder',
          'Sync',
          'Timing error (chips)',
          'Offset (kHz)',
          'Chip SNR (dB)',
          'Headers',
          'Echo (m)',
          'Angle (°)',
        ]}
        selected={responder}
        onPick={(row) => setView({ responder: String(row) })}
        rows={result.responders.map(
          ({ station, locked, syncSample, offsetHz, chipSnrDb, headers, detections, truth }) => [
            `STA ${station}`,
            locked ? 'Locked' : 'Not found',
            orDash(syncSample, (sample) => signed(sample - truth.syncSample, 1)),
            orDash(offsetHz, (hz) => signed(hz / 1000, 1)),
            orDash(chipSnrDb, (db) => fixed(db, 1)),
            headers.headerA ? 'Both' : headers.lHeader ? 'L-Header' : 'Lost',
            orDash(detections.at(0)?.pathM, (metres) => fixed(metres, 2)),
            orDash(detections.at(0)?.angleDeg, (degrees) => signed(degrees, 1)),
          ],
        )}
      />
    </Panel>
  );
}
