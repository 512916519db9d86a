import type { ReactNode } from 'react';
import { count } from '../../../engine/core/words';
import type { FileResult } from '../../../engine/edmg/room/file';
import { ASSUMED } from '../../../engine/edmg/room/sources';
import { setView } from '../../../state/actions';
import { useViewValue } from '../../../state/selection';
import type { Point } from '../../views/canvas/pen';
import type { Range } from '../../views/canvas/zoom';
import { DataTable } from '../../views/data-table';
import { HeatMap } from '../../views/heat-map';
import { LinePlot } from '../../views/line-plot';
import { Legend, Panel, type Figure } from '../../views/panel';
import { Player } from '../../views/player';
import { fixed, orDash, signed } from '../../views/units';
import { Track } from './maps';
import type { Props } from './view';

type Paths = FileResult['paths'];

/** A longer table would slow the player down. */
const LISTED_PATHS = 100;
const RANGE_DB = 45;

/** In a file of at most so many steps, the buttons go to each. */
const SHORT_STEPS = 64;

export const hasBurst = ({ plot }: Props) => plot.burst.ppdus > 1;

const strongest = (paths: Paths, most: number) =>
  paths
    .toSorted((a, b) => b.gainDb - a.gainDb)
    .slice(0, most)
    .sort((a, b) => a.delayNs - b.delayNs);

export function fileFigure(props: Props, file: FileResult): Figure {
  if (!hasBurst(props))
    return {
      label: 'Paths',
      value: fixed(file.paths.length),
      note: `To ${count(file.nodes.length, 'responder')}`,
      source: ASSUMED.file,
    };
  const echo = props.result.responders.at(0)?.detections.at(0);
  return {
    label: 'Strongest echo',
    value: echo ? `${fixed(echo.pathM, 2)} m` : 'None',
    note: echo && `The whole path, at ${signed(echo.pathRateMps, 2)} m/s`,
    source: ASSUMED.file,
  };
}

function StepCirs({ cirs, paths, tapM }: { cirs: FileResult['cirs']; paths: Paths; tapM: number }) {
  const picked = Number(useViewValue('beam'));
  const best = cirs.reduce((a, b) => (b.peakDb > a.peakDb ? b : a));
  const { beam, angleDeg, firstPathM, levelsDb } = cirs.find((cir) => cir.beam === picked) ?? best;
  const range: Range = [firstPathM - tapM / 2, firstPathM + (levelsDb.length - 0.5) * tapM];
  const x = { title: 'Length of the path (m)', range };
  const top = 5 * Math.ceil(best.peakDb / 5);
  const marks = strongest(paths, LISTED_PATHS).map(({ pathM }): Point => [pathM, top + 3]);
  return (
    <>
      <Panel title="CIRs of the step" hint="From one PPDU" source={ASSUMED.processing} half>
        <HeatMap
          label="The CIR of each beam in this step. Click a beam to draw it."
          height={200}
          x={x}
          y={{ title: 'Beam', range: [-0.5, cirs.length - 0.5], integers: true }}
          columns={levelsDb.length}
          rows={cirs.length}
          levelAt={(tap, row) => cirs[row].levelsDb[tap]}
          scaleDb={[top - RANGE_DB, top]}
          onPickRow={(row) => setView({ beam: String(row) })}
        />
      </Panel>
      <Panel title={`Beam ${beam} in the step`} hint={`${signed(angleDeg)}°`} half>
        <LinePlot
          label="The power of each tap in this step"
          height={178}
          x={x}
          y={{ title: 'Chip SNR (dB)', range: [top - RANGE_DB - 10, top + 6] }}
          series={[
            {
              name: 'Measured',
              color: 'preamble',
              curve: Float32Array.from(levelsDb),
              first: firstPathM,
              step: tapM,
            },
            { name: 'Path in the file', color: 'delimiter', dots: marks, radius: 1.5 },
          ]}
        />
        <Legend
          entries={[
            ['Measured', 'preamble', 'line'],
            ['Where the file has a path', 'delimiter', 'ring'],
          ]}
        />
      </Panel>
    </>
  );
}

function PathTable({ paths, node }: { paths: Paths; node: number }) {
  const listed = paths.length > LISTED_PATHS ? `The strongest ${LISTED_PATHS} of ` : '';
  const degrees = (angle: number | null) => orDash(angle, (known) => fixed(known, 1));
  return (
    <Panel title="Paths in the file" hint={`${listed}${count(paths.length, 'path')} to node ${node}`}>
      <DataTable
        label="The paths of this step"
        maxHeight={230}
        heads={[
          'Delay (ns)',
          'Length (m)',
          'Gain (dB)',
          'Azimuth out (°)',
          'Zenith out (°)',
          'Azimuth in (°)',
          'Zenith in (°)',
        ]}
        rows={strongest(paths, LISTED_PATHS).map((path) => [
          fixed(path.delayNs, 2),
          fixed(path.pathM, 2),
          fixed(path.gainDb, 1),
          ...[path.aodAzDeg, path.aodElDeg, path.aoaAzDeg, path.aoaElDeg].map(degrees),
        ])}
      />
    </Panel>
  );
}

interface ChannelProps extends Props {
  file: FileResult;
  responder: number;
  picker: ReactNode;
  /** The pictures of a burst. */
  children: ReactNode;
}

export function Channel(props: ChannelProps) {
  const { file, result, plot, responder, picker, children } = props;
  const isOwn = ({ station }: { station: number }) => station === responder + 1;
  const [paths, cirs] = [file.paths.filter(isOwn), file.cirs.filter(isOwn)];
  return (
    <>
      {hasBurst(props) && <Track {...props} />}
      <div className="bar">
        <span>
          {file.stepCount > 1 ? `Step ${file.step} of ${fixed(file.stepCount)}` : 'The only step'}
          {hasBurst(props) && `, burst ${result.frame} to ${result.frame + plot.burst.ppdus - 1}`}
        </span>
        {picker}
        {file.stepCount > 1 && (
          <Player
            frame={file.step}
            intervalS={plot.burst.intervalMs / 1000}
            lastFrame={file.stepCount - 1}
            stepFrames={file.stepCount > SHORT_STEPS ? undefined : 1}
          />
        )}
      </div>
      {(hasBurst(props) || !cirs.length) && children}
      {cirs.length > 0 && <StepCirs {...{ cirs, paths }} tapM={result.metresPerTap} />}
      <PathTable paths={paths} node={file.nodes[responder]} />
    </>
  );
}
