import { memo, useMemo } from 'react';
import { PARTS, stretchesOf, totalsOf, type Part, type Stretch } from '../../../engine/mac/lab/delay';
import { setView } from '../../../state/actions';
import { useViewValue } from '../../../state/selection';
import { Segmented } from '../../controls/choice';
import { AXIS_HEIGHT, drawTimeAxis } from '../../views/canvas/axes';
import { seriesColor, type ColorName } from '../../views/canvas/palette';
import { Plot } from '../../views/canvas/plot';
import { colorStyle, Panel } from '../../views/panel';
import { fixed } from '../../views/units';
import { flowName } from './comparison';
import { eventOf } from './events';
import { isPacket, openExample } from './packets';
import type { Props } from './view';

const STRIP_PX = 26;
const LEAST_STRETCH_PX = 2;

const LOOKS: Record<Part, [label: string, color: ColorName, means: string]> = {
  queue: ['Queue', seriesColor(0), 'Other packets of its sender had to go first'],
  nav: ['NAV', 'faint', 'The medium seemed idle, but was reserved'],
  busy: ['Busy medium', seriesColor(1), 'Others were sending'],
  backoff: ['Backoff', 'sensing', 'AIFS and the countdown'],
  retries: ['Retries', 'error', 'Failed tries and their backoff, or a missing earlier packet'],
  switching: ['Switching', 'delimiter', 'One end changed its channel or AP, or was away'],
  held: ['Held back', 'muted', 'It waited for a Trigger, a service period or its window'],
  air: ['On the air', 'payload', 'The exchange that brought it'],
};

const QUANTILES: [label: string, share: number][] = [
  ['Median', 0.5],
  ['p99', 0.99],
  ['Slowest', 1],
];

const ms = (us: number) => fixed(us / 1000, us < 10_000 ? 3 : 1);

/** More would hide each other. Even steps then stand for them, each with the part at its middle. */
function atMost(stretches: Stretch[], most: number): Stretch[] {
  if (stretches.length <= most) return stretches;
  const [from, count] = [stretches[0].start, Math.ceil(most)];
  const stepUs = (stretches[stretches.length - 1].end - from) / count;
  const steps: Stretch[] = [];
  for (let step = 0, n = 0; step < count; step++) {
    const start = from + step * stepUs;
    while (stretches[n].end <= start + stepUs / 2) n++;
    const last = steps.at(-1);
    if (last?.part === stretches[n].part) last.end = start + stepUs;
    else steps.push({ ...stretches[n], start, end: start + stepUs });
  }
  return steps;
}

/** By default it is the slowest watched packet on the timeline. */
function usePacket({
  plot: { sides },
  result: {
    topology: { flows },
  },
}: Props) {
  const [kept, flow, serial] = (useViewValue('packet') ?? '').split('.').map(Number);
  const side = sides[kept] && flow !== undefined ? kept : sides.length - 1;
  const { trace } = sides[side];
  const packet = useMemo(() => {
    const watched = trace.packets.filter((one) => flows[one.flow].watch || !flows.some(({ watch }) => watch));
    const slowest = watched.reduce<(typeof watched)[0] | undefined>(
      (a, b) => (a && a.doneAt - a.bornAt >= b.doneAt - b.bornAt ? a : b),
      undefined,
    );
    return trace.packets.find(isPacket({ flow, serial })) ?? slowest;
  }, [trace, flows, flow, serial]);
  return { side, trace, packet, isChosen: !!packet && isPacket({ flow, serial })(packet) };
}

type DelayProps = Props & { onCause(side: number, event: number): void };

export const Delay = memo(function Delay({ onCause, ...props }: DelayProps) {
  const { sides, tracedRun } = props.plot;
  const { side, trace, packet, isChosen } = usePacket(props);
  const stretches = useMemo(() => (packet ? stretchesOf(trace, packet) : []), [trace, packet]);
  const tools = (
    <>
      {sides.length > 1 && (
        <Segmented
          label="Side of the packet"
          options={sides.map(({ name }, value) => ({ value, label: name }))}
          value={side}
          onChange={(other) => setView({ packet: `${other}.-1.-1` })}
        />
      )}
      {QUANTILES.map(([label, share]) => (
        <button
          key={label}
          className="button"
          title={`Explain a packet at the ${label.toLowerCase()} of all runs`}
          disabled={!sides[side].examples.length}
          onClick={() =>
            openExample(
              props,
              side,
              sides[side].cdf.findIndex(([, own]) => own === share),
            )
          }
        >
          {label}
        </button>
      ))}
    </>
  );
  const panel = {
    title: 'Why was it late?',
    hint: 'Click data, or the latency.',
    tools,
  };
  if (!packet)
    return (
      <Panel {...panel}>
        <p className="muted">
          The timeline does not hold the whole life of any watched packet. Keep more events, or pick one of
          all runs.
        </p>
      </Panel>
    );

  const { bornAt, doneAt, isDelivered, flow, serial } = packet;
  const totals = totalsOf(stretches);
  const causeOf = ({ cause }: Stretch) => {
    if (cause < 0) return undefined;
    const { name, lane, isFrame, isLost, says } = eventOf(trace, cause);
    return `${!isLost ? '' : Number(says.mpdusLost) < Number(says.mpdus) ? 'Partly lost: ' : 'Lost: '}${name} ${isFrame ? 'from' : 'at'} ${lane.name}`;
  };
  const at = (us: number) => stretches.find(({ start, end }) => start <= us && us < end);
  const open = (stretch?: Stretch) => stretch && stretch.cause >= 0 && onCause(side, stretch.cause);
  return (
    <Panel {...panel}>
      <p role="status" className="late-packet">
        {isChosen ? 'Packet' : 'The slowest on the timeline is packet'} {fixed(serial + 1)} of flow {flow + 1}{' '}
        ({flowName(props.result.topology.flows[flow])}) in run {tracedRun}
        {isChosen ? '' : '. It'} came at {ms(bornAt)} ms, and {isDelivered ? 'took' : 'at the end had waited'}{' '}
        <b>{ms(doneAt - bornAt)} ms</b>.
      </p>
      <Plot
        keepsPlace
        label="What the packet waited for, from its arrival on. The table below has the sums."
        table={() => ({
          head: ['Start (µs)', 'End (µs)', 'Part', 'Cause'],
          rows: stretches.map((one) => [one.start, one.end, LOOKS[one.part][0], causeOf(one)]),
        })}
        height={STRIP_PX + AXIS_HEIGHT}
        axis={[bornAt, doneAt]}
        left={8}
        top={0}
        bottom={AXIS_HEIGHT}
        draw={({ pen, x, box }) => {
          const shown = atMost(stretches, (box.right - box.left) / LEAST_STRETCH_PX);
          for (const part of PARTS) {
            const own = shown.filter((one) => one.part === part);
            const boxOf = ({ start, end }: Stretch) => ({
              left: x(start),
              right: Math.max(x(start) + 1, x(end) - 0.5),
              top: 2,
              bottom: STRIP_PX - 2,
            });
            pen.fill(own.map(boxOf), LOOKS[part][1], 0.8);
          }
          drawTimeAxis(pen, x, box, 1000);
        }}
        readout={({ value }) => {
          const one = at(value);
          return (
            one &&
            [`${LOOKS[one.part][0]}, ${fixed(one.end - one.start)} µs`, causeOf(one)]
              .filter(Boolean)
              .join(': ')
          );
        }}
        onPick={({ value }) => open(at(value))}
      />
      <div className="scrolls">
        <table className="table delay">
          <thead>
            <tr>
              <th>Part</th>
              <th className="amount">Time (ms)</th>
              <th className="amount">Share</th>
              <th>Longest cause</th>
              <th>What it means</th>
            </tr>
          </thead>
          <tbody>
            {PARTS.filter((part) => totals[part]).map((part) => {
              const [label, color, means] = LOOKS[part];
              const longest = stretches
                .filter(
                  (one) =>
                    one.part === part &&
                    (part !== 'air' || packet.arrival < 0 || one.cause === packet.arrival),
                )
                .reduce((a, b) => (b.end - b.start > a.end - a.start ? b : a));
              return (
                <tr key={part}>
                  <th>
                    <i style={colorStyle(color)} /> {label}
                  </th>
                  <td className="amount">{ms(totals[part])}</td>
                  <td className="amount">{fixed((100 * totals[part]) / (doneAt - bornAt))}%</td>
                  <td>
                    {longest.cause < 0 ? (
                      '–'
                    ) : (
                      <button onClick={() => open(longest)}>{causeOf(longest)}</button>
                    )}
                  </td>
                  <td className="muted">{means}</td>
                </tr>
              );
            })}
          </tbody>
        </table>
      </div>
    </Panel>
  );
});
