import { useContext, useEffect, useEffectEvent, useMemo, useRef } from 'react';
import { citation } from '../../../engine/core/source';
import { count } from '../../../engine/core/words';
import type { Mark } from '../../../engine/wifi/labs/capture/airtime/placing';
import { ASSUMED } from '../../../engine/wifi/labs/capture/airtime/sources';
import type { CaptureTimeline } from '../../../engine/wifi/labs/capture/airtime/timeline';
import { change, setView } from '../../../state/actions';
import { frameRows } from '../../../state/capture';
import { useViewValue } from '../../../state/selection';
import { IsPinned } from '../../compare/twins';
import { Menu } from '../../controls/choice';
import { IconButton } from '../../shell/icon';
import { drawXAxis } from '../../views/canvas/axes';
import type { Frame } from '../../views/canvas/plot';
import { padded, useZoom, ZoomButtons } from '../../views/canvas/zoom';
import { bringIntoView, drawMicroseconds, EventPlot } from '../../views/events/event-plot';
import { FRAME_LEGEND, laneLayout } from '../../views/events/layout';
import { Legend, Panel, type LegendEntry } from '../../views/panel';
import { AssumedTag } from '../../views/source';
import { Terms } from '../../views/terms';
import { fixed } from '../../views/units';
import { assumedText, durationText, framesText, headlineOf, shareOf, timelineTable } from './airtime-text';
import { FoldButton } from './fold';
import type { Props } from './view';

export type AirtimeProps = Props & { timeline: CaptureTimeline };

const SIFS_US = 16;
const LANE_PX = { most: 18, all: 150 };
const LABELS_PX = 156;

/** Around a PPDU that is zoomed to, there is room for a response on each side. */
const AROUND_US = 100;

const MARKS: Record<Mark, [short: string, marks: string]> = {
  start: ['PPDU start', 'the start of a PPDU'],
  data: ['Data start', 'the start of the data'],
  end: ['PPDU end', 'the end of a PPDU'],
  'by-direction': ['Sent start, received end', 'the start if sent, the end if received'],
};

function drawAxis(frame: Frame): void {
  const [from, to] = frame.x.domain();
  if (to - from < 2e6) drawMicroseconds(frame);
  else drawXAxis(frame.pen, frame.x, frame.box, 'Time (s)', { per: 1e6 });
}

function legendOf({ types, isLost, ticks }: CaptureTimeline): LegendEntry[] {
  const entries: (LegendEntry | false)[] = [
    types.some(({ kind }) => kind === 'other') && ['Other', 'faint'],
    isLost.includes(1) && ['Bad FCS', 'error', 'hatch'],
    types.some(({ isInferred }) => isInferred) && ['Sender inferred', 'header', 'dashed'],
    ticks > 0 && ['No duration', 'faint', 'line'],
  ];
  return [...FRAME_LEGEND, ...entries.filter((entry) => entry !== false)];
}

function OwnPpdu({ timeline, n }: { timeline: CaptureTimeline; n?: number }) {
  if (n === undefined) return <p className="own" />;
  const [text, assumed] = [
    `${framesText(timeline, n)}: ${durationText(timeline, n)}`,
    assumedText(timeline, n),
  ];
  const isOnlyAggregate = assumed === 'aggregation';
  return (
    <p className="own" title={assumed ? `${text} Assumed: ${assumed}.` : text}>
      <Terms text={text} />{' '}
      {assumed && <AssumedTag citation={citation(isOnlyAggregate ? ASSUMED.aggregates : ASSUMED.airtime)} />}{' '}
      <span className="muted">{assumed}</span>{' '}
      {timeline.types[timeline.type[n]].isInferred && (
        <>
          Sent by {timeline.senders[timeline.sender[n]]}.{' '}
          <AssumedTag citation={citation(ASSUMED.responders)} />
        </>
      )}
    </p>
  );
}

/** Which part of a long capture is drawn, and the way to the parts beside it. */
function Stretch({ config: { filter }, result: { matchCount }, timeline: { stretch } }: AirtimeProps) {
  const { firstPosition, frames, from, to } = stretch;
  const goTo = async (position: number) =>
    change({ frame: (await frameRows(filter, position, 1))[0].number });
  if (frames >= matchCount || !frames) return null;
  return (
    <div className="tools stretch">
      <span className="muted">
        Only frames {fixed(from)} to {fixed(to)} are drawn and counted.
      </span>
      <IconButton
        icon="back"
        label="Earlier frames"
        disabled={!firstPosition}
        onClick={() => goTo(firstPosition - 1)}
      />
      <IconButton
        icon="forward"
        label="Later frames"
        disabled={firstPosition + frames >= matchCount}
        onClick={() => goTo(firstPosition + frames)}
      />
    </div>
  );
}

export function AirtimePanel(props: AirtimeProps) {
  const { timeline, result } = props;
  const { start, end, first, last, types, type, fromUs, endUs, mark, fitting, responses, unplaced } =
    timeline;
  const zoom = useZoom('airtime', padded([fromUs, Math.max(endUs, fromUs + SIFS_US)], 0.01), SIFS_US);
  const layout = useMemo(() => {
    const lanes = timeline.lanes.map(({ name, busyUs }) => ({
      name: `${name} ${shareOf(busyUs, timeline).padStart(6, '\u2007')}`,
    }));
    return laneLayout({ ...timeline, lanes }, Math.min(LANE_PX.all, LANE_PX.most * lanes.length));
  }, [timeline]);
  const number = result.frame?.number ?? 0;
  const found = first.findIndex((one, n) => one <= number && number <= last[n]);
  const selected = found < 0 ? undefined : found;

  // The zoom of a link stands, until another frame is chosen elsewhere than here.
  const followed = useRef(number);
  const isPinned = useContext(IsPinned);
  const follow = useEffectEvent(() => {
    if (selected === undefined || followed.current === number || isPinned) return;
    followed.current = number;
    const isInView = end[selected] > zoom.range[0] && start[selected] < zoom.range[1];
    if (!zoom.isHome && !isInView) bringIntoView(zoom, start[selected]);
  });
  useEffect(() => follow(), [number, selected]);
  const zoomTo = (n: number) => zoom.show([start[n] - AROUND_US, end[n] + AROUND_US]);

  const given = useViewValue('mark') ?? '';
  const tools = (
    <>
      <Menu
        label="What a frame's time marks"
        options={[
          { value: '', label: 'Times: best fit' },
          ...Object.entries(MARKS).map(([value, [label]]) => ({ value, label })),
        ]}
        value={given in MARKS ? given : ''}
        onChange={(value) => setView({ mark: value || undefined })}
      />
      <IconButton
        icon="search"
        label="Zoom to the frame"
        disabled={selected === undefined}
        onClick={() => zoomTo(found)}
      />
      <ZoomButtons zoom={zoom} around={start[found]} />
      <FoldButton panel="airtime" />
    </>
  );
  if (!start.length)
    return (
      <Panel
        title="Airtime"
        hint={unplaced ? 'The frames have no times.' : 'No frame to draw.'}
        className="airtime"
      >
        {null}
      </Panel>
    );
  return (
    <Panel title="Airtime" hint={headlineOf(timeline)} tools={tools} className="airtime">
      <Stretch {...props} />
      <EventPlot
        {...{ layout, zoom, selected, drawAxis }}
        trace={timeline}
        label="The PPDUs of the capture, by transmitter"
        labelsPx={LABELS_PX}
        table={() => timelineTable(timeline)}
        describe={(n) => {
          const { name, isInferred } = types[type[n]];
          const sender = timeline.senders[timeline.sender[n]];
          const from = sender ? ` from ${sender}${isInferred ? ' (inferred)' : ''}` : '';
          return `${name}${from}: ${types[type[n]].isTick ? 'no duration' : durationText(timeline, n)}`;
        }}
        onPick={(n) => change({ frame: timeline.pick[n] })}
        onDoublePick={zoomTo}
      />
      <OwnPpdu timeline={timeline} n={selected} />
      <div className="notes">
        <Legend entries={legendOf(timeline)} />
        <p className="muted">
          <Terms text={`${timeline.isTsft ? 'TSFT' : 'A time'} marks ${MARKS[mark][1]}`} />
          {responses > 0 && `; ${fixed(fitting)} of ${count(responses, 'response')} fit`}.{' '}
          {unplaced > 0 && `Left out: ${count(unplaced, 'PPDU')} without a time. `}
          <AssumedTag citation={citation(ASSUMED.timeMarks)} />
        </p>
      </div>
    </Panel>
  );
}
