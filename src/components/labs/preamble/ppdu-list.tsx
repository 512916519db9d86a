import type { ReactNode } from 'react';
import { clamp } from '../../../engine/core/collections';
import type { PpduSummary } from '../../../engine/wifi/rx/summary';
import { change, setView } from '../../../state/actions';
import { IconButton } from '../../shell/icon';
import { drawTimeAxis, drawYAxis } from '../../views/canvas/axes';
import type { Box } from '../../views/canvas/pen';
import { Plot, type Frame } from '../../views/canvas/plot';
import { scaleLinear } from '../../views/canvas/scale';
import { traceOf } from '../../views/canvas/trace';
import { useZoom, ZoomButtons } from '../../views/canvas/zoom';
import { DataTable } from '../../views/data-table';
import { Panel } from '../../views/panel';
import { Terms } from '../../views/terms';
import { fixed, orDash } from '../../views/units';
import { checksOf } from '../../views/wifi/reception';
import { worstOf } from '../../views/wifi/verdicts';
import { EvmCell, FcsCell } from './data-field';
import type { RecordingProps } from './recording';

const PAGE = 5;

function show(position: number): void {
  change({ ppduNumber: position + 1 });
  setView({ 'zoom.timeline': undefined });
}

const failedIn = (ppdu: PpduSummary) => checksOf(ppdu).find(([, isGood]) => !isGood)?.[0];

const hasWrongFcs = ({ data }: PpduSummary) => data.some(({ mpdus }) => mpdus.some(({ fcsOk }) => !fcsOk));

/** Columns that only some files give. */
function columnsFor({ frequencyMhz, powerDbm, powerDbfs }: PpduSummary) {
  const columns: [head: string, textOf: (ppdu: PpduSummary) => string][] = [];
  if (frequencyMhz !== null)
    columns.push(['At (MHz)', (ppdu) => String(Number(ppdu.frequencyMhz?.toFixed(2)))]);
  if ((powerDbm ?? powerDbfs) !== null)
    columns.push([
      powerDbm === null ? 'dBFS' : 'dBm',
      (ppdu) => fixed(ppdu.powerDbm ?? ppdu.powerDbfs ?? NaN, 1),
    ]);
  return columns;
}

function Rows({ ppdus, shown }: { ppdus: PpduSummary[]; shown: number }) {
  const first = clamp(shown - (shown % PAGE), 0, Math.max(0, ppdus.length - PAGE));
  const more = columnsFor(ppdus[0]);
  const rows = ppdus.slice(first, first + PAGE).map((ppdu, n) => [
    <>
      {first + n + 1}. <Terms text={ppdu.format} />
    </>,
    fixed(ppdu.startUs, 2),
    orDash(ppdu.durationUs, fixed),
    ppdu.bandwidthMhz,
    ...more.map(([, textOf]) => textOf(ppdu)),
    (ppdu.elr?.bssColor ?? [ppdu.uSig, ppdu.heSigA].find((word) => word?.crcOk)?.bssColor)?.toString(),
    fixed(ppdu.snrDb),
    failedIn(ppdu) ? <span className="problem">{failedIn(ppdu)} fails</span> : 'Pass',
    <FcsCell users={ppdu.data} />,
    <EvmCell user={worstOf(ppdu.data)} />,
  ]);
  const heads = [
    'PPDU',
    'Start (µs)',
    'Lasts (µs)',
    'BW (MHz)',
    ...more.map(([head]) => head),
    'BSS color',
    'SNR (dB)',
    'SIG',
    'Good FCS',
    'EVM (dB)',
  ];
  return (
    <DataTable
      label="PPDUs"
      {...{ heads, rows }}
      selected={shown - first}
      onPick={(row) => show(first + row)}
    />
  );
}

/** The whole recording with every PPDU on it, and a page of them as a table. */
export function PpduList({
  result: { ppdus, sampleCount, sampleRateHz },
  plot: { overview, shown },
  tools: more,
}: Pick<RecordingProps, 'result' | 'plot'> & { tools: ReactNode }) {
  const zoom = useZoom('recording', [0, (1e9 * sampleCount) / sampleRateHz], 20 * overview.stepNs);
  // The plot has the samples side by side, without any gaps between them.
  const rangeNs = ({ startSample, durationUs }: PpduSummary) =>
    [0, 1000 * (durationUs ?? 20)].map((ns) => ns + (1e9 * startSample) / sampleRateHz);
  const draw = ({ pen, x, box }: Frame) => {
    const y = scaleLinear([-62, 2], [box.bottom, box.top], { isClamped: true });
    drawYAxis(pen, y, box, 'Power (dBr)');
    pen.within({ ...box, top: 0 }, () => {
      let freeFrom = -Infinity;
      ppdus.forEach((ppdu, n) => {
        const [left, right] = rangeNs(ppdu).map((ns) => clamp(x(ns), box.left - 4, box.right + 4));
        // Thousands of PPDUs share a few hundred pixels.
        if (n !== shown && (right < freeFrom || right < box.left || left > box.right)) return;
        freeFrom = right + 1;
        const tile: Box = { left, right: Math.max(right, left + 1), top: 1.5, bottom: 19.5 };
        const color = failedIn(ppdu) || hasWrongFcs(ppdu) ? 'error' : 'header';
        pen.tile(tile, color, 0.3);
        pen.label([`${n + 1}. ${ppdu.format}`, `${n + 1}`], tile);
        if (n !== shown) return;
        pen.tile(tile, 'ink', 0, { width: 2 });
        pen.fill({ ...tile, top: box.top, bottom: box.bottom }, 'accent', 0.12);
      });
      pen.line(traceOf(overview.powerDb, x, y, overview.stepNs / 2, overview.stepNs), 'muted');
    });
    drawTimeAxis(pen, x, box, 1);
  };
  const nearest = (ns: number) => {
    const distances = ppdus.map(rangeNs).map(([from, to]) => Math.max(from - ns, ns - to, 0));
    return distances.reduce((best, distance, n) => (distance <= distances[best] ? n : best), 0);
  };
  const tools = (
    <>
      {more}
      <IconButton icon="back" label="The PPDU before" disabled={shown <= 0} onClick={() => show(shown - 1)} />
      <IconButton
        icon="forward"
        label="The next PPDU"
        disabled={shown >= ppdus.length - 1}
        onClick={() => show(shown + 1)}
      />
      <ZoomButtons zoom={zoom} around={ppdus[shown] && rangeNs(ppdus[shown])[0]} />
    </>
  );
  return (
    <Panel
      title="Recording"
      hint={
        ppdus.length
          ? `PPDU ${fixed(shown + 1)} of ${fixed(ppdus.length)}${ppdus.length > 1 ? '. Click another.' : ''}`
          : 'No PPDU was found'
      }
      tools={tools}
    >
      <Plot
        table={() => ({
          head: ['Time (ns)', 'Power (dB)'],
          rows: Array.from(overview.powerDb, (db, n) => [(n + 0.5) * overview.stepNs, db]),
        })}
        label="The power of the recording over time, with its PPDUs"
        height={132}
        axis={zoom}
        top={24}
        draw={draw}
        onPick={({ value }) => ppdus.length && show(nearest(value))}
      />
      {ppdus.length > 0 && <Rows ppdus={ppdus} shown={shown} />}
    </Panel>
  );
}
