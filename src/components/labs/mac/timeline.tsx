import { useEffect, useEffectEvent, useMemo, useState } from 'react';
import type { PackedTrace } from '../../../engine/mac/lab/timeline';
import { setView } from '../../../state/actions';
import { useSelected, useViewValue } from '../../../state/selection';
import { Menu, Segmented } from '../../controls/choice';
import { IconButton } from '../../shell/icon';
import { later } from '../../shell/later';
import { seriesColor } from '../../views/canvas/palette';
import { pan, useZoom, ZoomButtons, type Zoom } from '../../views/canvas/zoom';
import { bringIntoView, drawMicroseconds, EventPlot } from '../../views/events/event-plot';
import { FRAME_LEGEND } from '../../views/events/layout';
import { Legend, Panel, type LegendEntry } from '../../views/panel';
import { useSteady } from '../../views/unchanged';
import { SaveFrames } from '../save-built';
import { offName } from './comparison';
import { Delay } from './delay';
import { eventOf, eventTable, findEvent, firstFrom, isFrameAt } from './events';
import { isScrolled, layoutOf, type Grouping } from './layout';
import { openPacket, packetIn } from './packets';
import { Sequence } from './sequence';
import type { Props } from './view';

const OpenEvent = later(() => import('./event-inspector'));

const HOME_US = 8000;
const LABELS_PX = 58;

/** Play moves by this share of what is in view in a second. */
const PLAY_SHARE = 0.3;

const BY_STATION: LegendEntry[] = [
  ...FRAME_LEGEND,
  ['Lost', 'error', 'hatch'],
  ['Backoff', 'sensing', 'line'],
  ['NAV', 'faint', 'line'],
  ['TXOP', 'ink', 'line'],
  ['Asleep or away', 'faint', 'hatch'],
  ['In a mode', 'delimiter', 'tint'],
];

/** The open event stays open while one of its fields is selected. */
export const openEvent = (side: number, n: number) =>
  setView({ event: `${side}.${n}`, selected: `event:${side}.${n}` });

interface StripProps {
  name: string;
  trace: PackedTrace;
  grouping: Grouping;
  usedChannels: number;
  zoom: Zoom;
  hasAxis: boolean;
  selected?: number;
  onPick(n: number): void;
}

function Strip({ name, trace, grouping, usedChannels, zoom, hasAxis, selected, onPick }: StripProps) {
  const layout = useMemo(() => layoutOf(trace, grouping, usedChannels), [trace, grouping, usedChannels]);
  return (
    <EventPlot
      {...{ trace, layout, zoom, selected, onPick }}
      name={hasAxis ? '' : name}
      table={() => eventTable(trace)}
      label={`The events of one run${name && `, with the features ${name.toLowerCase()}`}`}
      labelsPx={LABELS_PX}
      drawAxis={hasAxis ? drawMicroseconds : undefined}
      describe={(n) => `${trace.types[trace.type[n]].name}, ${trace.end[n] - trace.start[n]} µs`}
    />
  );
}

function PlayButton({ zoom }: { zoom: Zoom }) {
  const [isPlaying, setPlaying] = useState(false);
  const advance = useEffectEvent((seconds: number) =>
    zoom.range[1] < zoom.domain[1] ? pan(zoom, PLAY_SHARE * seconds) : setPlaying(false),
  );
  useEffect(() => {
    if (!isPlaying) return;
    let lastMs = performance.now();
    let request = requestAnimationFrame(function tick() {
      advance(Math.min(0.1, (performance.now() - lastMs) / 1000));
      lastMs = performance.now();
      request = requestAnimationFrame(tick);
    });
    return () => cancelAnimationFrame(request);
  }, [isPlaying]);
  return (
    <IconButton
      icon={isPlaying ? 'pause' : 'play'}
      label={isPlaying ? 'Pause' : 'Play'}
      onClick={() => setPlaying(!isPlaying)}
    />
  );
}

interface StoryProps {
  config: Props['config'];
  plot: Pick<Props['plot'], 'story' | 'decides'>;
}

/** It is told of a scenario's own devices and feature only. */
export const Story = ({ config, plot: { story, decides } }: StoryProps) =>
  !config.aps.length &&
  !config.features.length && (
    <p>
      {story} {decides && <span className="muted">{decides}</span>}
    </p>
  );

export function Timeline(props: Props) {
  const { config, result, plot } = props;
  const { sides, focusUs, usedChannels, tracedRun } = plot;
  const [
    {
      trace: { fromUs },
    },
  ] = sides;
  const grouping = useViewValue('by') === 'channel' ? 'channel' : 'station';
  const endUs = Math.max(fromUs + HOME_US, ...sides.map(({ trace }) => trace.endUs));
  const zoom = useZoom('events', [fromUs, endUs], 60, [focusUs - 0.3 * HOME_US, focusUs + 0.7 * HOME_US], {
    keepsPlace: true,
  });
  const [kept, n] = (useViewValue('event') ?? '').split('.').map(Number);
  const isInspected = useSelected('event') !== undefined;
  const side = sides[kept]?.trace.start[n] !== undefined ? kept : undefined;
  const current = side ?? sides.length - 1;
  const { trace } = sides[current];
  const event = side === undefined ? undefined : eventOf(trace, n);

  const [from] = zoom.range;
  const go = (found?: number, position = current) => {
    if (found === undefined) return;
    openEvent(position, found);
    bringIntoView(zoom, sides[position].trace.start[found]);
  };
  // The panels under the timeline are left alone while it pans.
  const openCause = useSteady((position: number, cause: number) => go(cause, position));
  const openFrame = useSteady((picked: number) => openEvent(current, picked));
  const firstInView = () => firstFrom(trace, from) ?? 0;
  const step = (direction: number) =>
    go(findEvent(trace, event ? n + direction : firstInView(), direction, (one) => isFrameAt(trace, one)));
  const jump = (name: string) => {
    const isNamed = (one: number) => trace.types[trace.type[one]].name === name;
    go(findEvent(trace, event ? n + 1 : firstInView(), 1, isNamed) ?? findEvent(trace, 0, 1, isNamed));
  };
  const names = [...new Set(trace.types.map(({ name }) => name))].sort();
  const tools = (
    <>
      <Menu
        label="Go to the next"
        options={['', ...names].map((value) => ({ value, label: value || 'Go to…' }))}
        value=""
        onChange={jump}
      />
      <Segmented
        label="Rows"
        options={[
          { value: 'station', label: 'Stations' },
          { value: 'channel', label: 'Channels' },
        ]}
        value={grouping}
        onChange={(by) => setView({ by })}
      />
      <IconButton icon="back" label="The frame before" onClick={() => step(-1)} />
      <PlayButton zoom={zoom} />
      <IconButton icon="forward" label="The next frame" onClick={() => step(1)} />
      <ZoomButtons zoom={zoom} />
    </>
  );
  const byChannel = result.topology.aps.map((_, ap): LegendEntry => [`BSS of AP ${ap + 1}`, seriesColor(ap)]);
  return (
    <>
      <Panel
        title="Timeline"
        hint={tracedRun > 1 ? `Run ${tracedRun}` : undefined}
        tools={
          <>
            {tools}
            <SaveFrames about="the frames of this run, with the features on," />
          </>
        }
      >
        <Story {...{ config, plot }} />
        {sides.map((one, position) => (
          <div key={one.name} className={isScrolled(one.trace, grouping) ? 'strip scrolls' : 'strip'}>
            {sides.length > 1 && <b>{position ? one.name : offName(result)}</b>}
            <Strip
              name={sides.length > 1 ? one.name : ''}
              trace={one.trace}
              hasAxis={position === sides.length - 1}
              selected={position === side ? n : undefined}
              onPick={(picked) => {
                const packet = packetIn(one.trace, picked);
                openEvent(position, picked);
                if (packet) openPacket(position, packet);
              }}
              {...{ grouping, usedChannels, zoom }}
            />
          </div>
        ))}
        <Legend entries={grouping === 'station' ? BY_STATION : [...byChannel, ['Lost', 'error', 'hatch']]} />
        {grouping === 'channel' && byChannel.length > 1 && (
          <p className="footnote">Where BSSs send at once on the same channels, they share the height.</p>
        )}
      </Panel>
      {event && <OpenEvent {...{ event, isInspected }} />}
      <Delay {...props} onCause={openCause} />
      <Sequence
        trace={trace}
        fromUs={from}
        selected={event && n}
        onPick={openFrame}
        name={sides.length > 1 ? sides[current].name : ''}
      />
    </>
  );
}
