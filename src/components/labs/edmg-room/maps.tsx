import { indices } from '../../../engine/core/collections';
import { setView } from '../../../state/actions';
import { useViewValue } from '../../../state/selection';
import { Segmented } from '../../controls/choice';
import type { Point } from '../../views/canvas/pen';
import type { Range } from '../../views/canvas/zoom';
import { HeatMap } from '../../views/heat-map';
import { LinePlot } from '../../views/line-plot';
import { Legend, Panel, type LegendEntry } from '../../views/panel';
import { fixed, signed } from '../../views/units';
import type { Props } from './view';

type Maps = NonNullable<Props['plot']['responders'][number]['maps']>;

export type MapProps = Props & { responder: number; maps: Maps };

const DETECTION: LegendEntry = ['Detection', 'ink', 'dot'];

const peakOf = (levels: Float32Array) =>
  5 * Math.ceil(levels.reduce((peak, level) => (level > peak ? level : peak), -200) / 5);

function pathAxis({ result: { metresPerTap }, maps: { firstPathM, taps } }: MapProps) {
  const range: Range = [firstPathM - metresPerTap / 2, firstPathM + (taps - 0.5) * metresPerTap];
  return { title: 'Length of the path (m)', range };
}

/** The beam that the user picked, or else that of the strongest detection. */
function useBeam({ result, responder }: MapProps): number {
  const picked = Number(useViewValue('beam'));
  const strongest = Math.round(result.responders[responder].detections[0]?.beam ?? result.beams >> 1);
  return indices(result.beams).includes(picked) ? picked : strongest;
}

export function DelayBeam(props: MapProps) {
  const { result, maps, responder } = props;
  const showsAll = useViewValue('map') === 'all';
  const levels = showsAll ? maps.wholeDb : maps.movingDb;
  const floor = levels.toSorted()[levels.length >> 1];
  const options = [
    { value: 'moving', label: 'Moving' },
    { value: 'all', label: 'All' },
  ];
  return (
    <Panel
      title="Delay and beam"
      tools={
        <Segmented
          label="Paths in the map"
          options={options}
          value={showsAll ? 'all' : 'moving'}
          onChange={(map) => setView({ map })}
        />
      }
      half
    >
      <HeatMap
        label="The CIR of each beam. Click a beam to draw it below."
        height={178}
        x={pathAxis(props)}
        y={{ title: 'Beam', range: [-0.5, result.beams - 0.5], integers: true }}
        columns={maps.taps}
        rows={result.beams}
        levelAt={(tap, beam) => levels[beam * maps.taps + tap]}
        scaleDb={[Math.round(floor), Math.max(peakOf(levels), Math.round(floor) + 15)]}
        onPickRow={(beam) => setView({ beam: String(beam) })}
        decorate={({ pen, x }, y) =>
          pen.dots(
            result.responders[responder].detections.map(({ pathM, beam }): Point => [x(pathM), y(beam)]),
            1.8,
            'ink',
          )
        }
      />
      <Legend entries={[DETECTION]} isOfExport />
    </Panel>
  );
}

export function RangeDoppler(props: MapProps) {
  const { result, maps, responder } = props;
  const { dopplerDb, taps, maxRateMps } = maps;
  const bins = dopplerDb.length / taps;
  const halfBin = maxRateMps / bins;
  return (
    <Panel title="Range and Doppler" hint="Over the noise" half>
      <HeatMap
        label="The range-Doppler map of the burst"
        height={178}
        x={pathAxis(props)}
        y={{ title: 'Path rate (m/s)', range: [halfBin - maxRateMps, halfBin + maxRateMps] }}
        columns={taps}
        rows={bins}
        levelAt={(tap, row) => dopplerDb[(tap + 1) * bins - 1 - row]}
        scaleDb={[2, Math.max(15, peakOf(dopplerDb))]}
        decorate={({ pen, x }, y) => {
          const pointsOf = (echoes: { pathM: number; pathRateMps: number }[]) =>
            echoes.map(({ pathM, pathRateMps }): Point => [x(pathM), y(pathRateMps)]);
          pen.dots(pointsOf(result.truth.map(({ links }) => links[responder])), 11, 'delimiter', {
            width: 1.5,
          });
          pen.dots(pointsOf(result.responders[responder].detections), 1.8, 'ink');
        }}
      />
      <Legend
        entries={result.truth.length ? [DETECTION, ['Truth', 'delimiter', 'ring']] : [DETECTION]}
        isOfExport
      />
    </Panel>
  );
}

export function BeamCir(props: MapProps) {
  const { result, maps } = props;
  const beam = useBeam(props);
  const top = peakOf(maps.wholeDb);
  const curve = (levels: Float32Array) => ({
    curve: levels.subarray(beam * maps.taps, (beam + 1) * maps.taps),
    first: maps.firstPathM,
    step: result.metresPerTap,
  });
  const angleDeg = props.plot.beamsDeg[beam];
  return (
    <Panel
      title={`CIR of beam ${beam}`}
      hint={`${signed(angleDeg)}°, ${fixed(100 * result.metresPerTap, 1)} cm a tap`}
    >
      <LinePlot
        label="The mean power of each tap over the burst"
        height={150}
        x={pathAxis(props)}
        y={{ title: 'Chip SNR (dB)', range: [Math.min(-40, top - 30), top + 2] }}
        series={[
          { name: 'All', color: 'faint', ...curve(maps.wholeDb) },
          { name: 'Moving', color: 'preamble', ...curve(maps.movingDb) },
        ]}
      />
      <Legend
        entries={[
          ['All paths', 'faint', 'line'],
          ['Without clutter', 'preamble', 'line'],
        ]}
      />
    </Panel>
  );
}

export function Track({ config, result }: Props) {
  const { track = [], stepCount = 0 } = result.file ?? {};
  const points = track.flatMap(({ step, pathM }): Point[] =>
    pathM === null ? [] : [[(step * config.stepMs) / 1000, pathM]],
  );
  const lengths = points.length ? points.map(([, pathM]) => pathM) : [1];
  return (
    <Panel
      title="Through the file"
      hint={`The strongest echo at responder 1, found in ${points.length} of ${track.length} bursts`}
    >
      <LinePlot
        label="The length of the strongest moving path over time"
        height={160}
        x={{ title: 'Time (s)', range: [0, (stepCount * config.stepMs) / 1000] }}
        y={{
          title: 'Length of the path (m)',
          range: [Math.min(...lengths) - 0.05, Math.max(...lengths) + 0.05],
        }}
        series={[
          { color: 'sensing', line: points },
          { name: 'Measured', color: 'sensing', dots: points, radius: 2.5 },
        ]}
      />
    </Panel>
  );
}
