import { ASSUMED } from '../../../engine/uwb/room/sources';
import { change } from '../../../state/actions';
import { Figures, type Figure } from '../../views/panel';
import { Player } from '../../views/player';
import { fixed } from '../../views/units';
import { NewestCir, RangeDoppler } from './maps';
import { OverTime } from './recording-time';
import { Windows } from './recording-windows';
import { echoFigure, NewestReport, reportsFigure } from './report';
import { TargetReport } from './target-report';
import type { RecordingProps } from './view';

function figuresOf(props: RecordingProps): Figure[] {
  const { links, breathing } = props.result;
  const { changeBeforeDb, changeAfterDb } = links[0].alignment ?? {};
  const unaligned = props.plot.whole.sharesClock ? 'One clock' : 'Not aligned';
  return [
    {
      label: 'Breathing',
      value: breathing ? `${fixed(breathing.perMin, 1)} a minute` : 'None',
      note: breathing
        ? `at ${fixed(breathing.rangeM, 2)} m, ${props.config.frame ? 'at the cursor' : 'median of the recording'}`
        : undefined,
      source: ASSUMED.recordings,
    },
    echoFigure(props),
    {
      label: 'Change between frames',
      value: typeof changeAfterDb === 'number' ? `${fixed(changeAfterDb, 1)} dB` : unaligned,
      note:
        typeof changeBeforeDb === 'number' ? `${fixed(changeBeforeDb, 1)} dB before alignment` : undefined,
    },
    reportsFigure(props),
  ];
}

export function Recording(props: RecordingProps) {
  const { config, result, plot } = props;
  return (
    <>
      <Figures figures={figuresOf(props)} />
      <p className="bar">
        <span>
          Frame {result.frame} of {fixed(result.log.frameCount)}, at {fixed(1 / plot.intervalS, 1)} Hz
        </span>
        <Player
          frame={result.frame}
          intervalS={plot.intervalS}
          timeS={result.timeS}
          firstFrame={1}
          lastFrame={Math.max(1, result.log.frameCount - 1)}
        />
        <button className="button" disabled={!config.frame} onClick={() => change({ frame: 0 })}>
          Whole recording
        </button>
      </p>

      <OverTime {...props} />
      <Windows {...props} />
      <NewestCir {...props} link={0} />
      <RangeDoppler {...props} link={0} />
      <TargetReport {...props} />
      <NewestReport {...props} link={0} />
    </>
  );
}
