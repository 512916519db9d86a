import { memo } from 'react';
import { isOutline } from '../../../engine/core/lab';
import type { SpanKind } from '../../../engine/core/timeline';
import { count } from '../../../engine/core/words';
import type { outline } from '../../../engine/uwb/link/outline';
import type { run } from '../../../engine/uwb/link/run';
import { ASSUMED } from '../../../engine/uwb/link/sources';
import { TAP_NS } from '../../../engine/uwb/units';
import { useSharedRange, useTwin } from '../../compare/twins';
import { drawTimeAxis, drawYAxis } from '../../views/canvas/axes';
import { seriesColor } from '../../views/canvas/palette';
import type { Point } from '../../views/canvas/pen';
import { Plot, type Frame } from '../../views/canvas/plot';
import { scaleLinear } from '../../views/canvas/scale';
import { traceOf } from '../../views/canvas/trace';
import { useZoom, ZoomButtons } from '../../views/canvas/zoom';
import { LinePlot } from '../../views/line-plot';
import { Figures, Legend, Panel, type Figure } from '../../views/panel';
import { IsPending, useWhole } from '../../views/pending';
import { duration, fixed, signed } from '../../views/units';
import { WordPanel } from '../../views/word/word-panel';
import { lateFigures } from '../awaiting';
import type { LabView, ViewProps } from '../lab-view';
import { pathList } from '../path-summary';

type Props = ViewProps<typeof run>;
type OutlineProps = ViewProps<typeof outline>;

const KINDS: Record<string, SpanKind> = {
  SYNC: 'preamble',
  SFD: 'delimiter',
  SENS: 'sensing',
  PHR: 'header',
  Payload: 'payload',
};
const MAX_CIRS = 4;

function Samples({ result, plot: { powerDb, blockNs, fields } }: Props) {
  const zoom = useZoom('samples', [0, powerDb.length * blockNs], 12 * blockNs);
  const [low, high] = useSharedRange(
    'power',
    powerDb.reduce<[number, number]>(
      ([min, max], db) => [Math.min(min, db), Math.max(max, db)],
      [Infinity, -Infinity],
    ),
  );
  const draw = ({ pen, x, box }: Frame) => {
    const y = scaleLinear([low - 1, high + 1], [box.bottom, box.top]);
    drawYAxis(pen, y, box, 'Power (dB)');
    pen.within({ ...box, top: 0 }, () => {
      fields.slice(0, -1).forEach(({ name, startNs }, n) => {
        const [left, right] = [
          Math.max(box.left - 4, x(startNs)),
          Math.min(box.right + 4, x(fields[n + 1].startNs)),
        ];
        const tile = { left: left + 0.5, right: right - 0.5, top: 1.5, bottom: 23.5 };
        pen.tile(tile, KINDS[name], 0.36);
        pen.label([name], tile, { bold: true });
        pen.fill({ ...box, left, right }, KINDS[name], 0.08);
      });
      pen.line(traceOf(powerDb, x, y, blockNs / 2, blockNs), 'muted', { width: 1.2 });
    });
    drawTimeAxis(pen, x, box, 1);
  };
  return (
    <Panel
      title="Received samples"
      hint={`${count(result.sampleCount, 'sample')} an antenna, and the fields found in them`}
      tools={<ZoomButtons zoom={zoom} />}
    >
      <Plot
        table={() => ({
          head: ['Time (ns)', 'Power (dB)'],
          rows: Array.from(powerDb, (db, n) => [(n + 0.5) * blockNs, db]),
        })}
        label="The received power over time"
        height={176}
        axis={zoom}
        top={28}
        draw={draw}
      />
    </Panel>
  );
}

function Decisions({ plot: { symbols, syncSymbols, soft } }: Props) {
  const stems = Array.from(symbols, (value, n): Point => [n, value]);
  const mean = soft.reduce((sum, value) => sum + Math.abs(value), 0) / soft.length || 1;
  return (
    <>
      <Panel title="Finding the SFD" hint="Each symbol against the code" half>
        <LinePlot
          label="The correlation of each SYNC and SFD symbol"
          height={150}
          x={{ title: 'Symbols since detection', range: [-1, Math.max(8, symbols.length)], integers: true }}
          y={{ title: 'Correlation', range: [-1.7, 1.7], integers: true }}
          series={[
            { name: 'SYNC', color: 'preamble', stems: stems.slice(0, syncSymbols) },
            { name: 'SFD', color: 'delimiter', stems: stems.slice(syncSymbols) },
          ]}
        />
      </Panel>
      <Panel
        title="Into the Viterbi decoder"
        hint={soft.length ? 'After the equaliser' : 'No data was read'}
        half
      >
        <LinePlot
          label="The soft value of each coded bit"
          height={150}
          x={{ title: 'Coded bit', range: [-2, Math.max(8, soft.length + 1)], integers: true }}
          y={{ title: 'Soft value', range: [-2.2, 2.2], integers: true }}
          series={[{ color: 'payload', dots: Array.from(soft, (value, n): Point => [n, value / mean]) }]}
        />
      </Panel>
    </>
  );
}

function Cirs({ config, result, plot: { cirsDb, strongestTap } }: Props) {
  const shown = cirsDb.slice(0, MAX_CIRS);
  const names = result.chains.map(
    ({ segment, antenna }) =>
      `${config.cirFrom === 'sync' ? 'SYNC' : `Segment ${segment}`}, antenna ${antenna}`,
  );
  return (
    <Panel
      title="Estimated CIRs"
      hint={
        cirsDb.length > MAX_CIRS
          ? `The first ${MAX_CIRS} of ${cirsDb.length}`
          : shown.length
            ? undefined
            : 'None was estimated'
      }
    >
      <LinePlot
        label="The CIR of each segment and antenna"
        height={160}
        x={{ title: 'Delay after the strongest path (ns)', range: [-30, 110] }}
        y={{ title: 'Magnitude (dB)', range: [-60, 9] }}
        series={shown.map((curve, c) => ({
          name: `Chain ${c + 1}`,
          color: seriesColor(c),
          curve,
          first: -strongestTap * TAP_NS,
          step: TAP_NS,
        }))}
      />
      <Legend entries={shown.map((_, c) => [names[c], seriesColor(c), 'line'])} />
    </Panel>
  );
}

/** `own` says what is sent now, and the first argument what was last received. */
function figuresOf({ config, result }: Props, own: Props | OutlineProps): Figure[] {
  const sent = own.result.truth;
  const { arrivalNs, offsetPpm, truth, chains } = result;
  const hasData = config.format !== 0;
  const payload =
    truth.bitErrors === null ? 'Not read' : truth.bitErrors ? count(truth.bitErrors, 'error') : 'Intact';
  return [
    {
      label: 'Arrival',
      value: arrivalNs === null ? 'Not found' : duration(arrivalNs, 4),
      note: sent.arrivalNs === null ? 'No path' : `Truth: ${duration(sent.arrivalNs, 4)}`,
      source: ASSUMED.receiver,
    },
    {
      label: 'Clock offset',
      value: offsetPpm === null ? 'Not found' : `${signed(offsetPpm, 2)} ppm`,
      note: `Truth: ${signed(sent.offsetPpm, 2)} ppm`,
    },
    ...(hasData
      ? [
          {
            label: 'Payload',
            value: payload,
            note: `PHR ${result.phr ?? 'not read'}`,
            tone: truth.bitErrors === 0 ? ('good' as const) : ('error' as const),
          },
        ]
      : []),
    {
      label: 'CIR peak over noise',
      value: chains.length ? `${fixed(chains[0].peakSnrDb, 1)} dB` : 'No CIR',
      note: count(chains.length, 'CIR'),
    },
  ];
}

/** It is drawn again only for a new whole outcome, and not for each outline of a drag. */
const Received = memo(function Received(props: Props) {
  const { result, plot } = props;
  const { twin } = useTwin('payload', result);
  return (
    <>
      <Samples {...props} />
      <Decisions {...props} />
      {result.payloadText !== null && (
        <p className="bar payload-line">
          <b>Decoded payload</b>
          <span className="mono">{result.payloadText.slice(0, 400)}</span>
          {twin && (
            <span className="muted">
              A:{' '}
              {twin.payloadText === result.payloadText
                ? 'the same'
                : (twin.payloadText?.slice(0, 400) ?? 'none')}
            </span>
          )}
        </p>
      )}
      <Cirs {...props} />
      {plot.phr && <WordPanel name="phr" title="Received PHR" word={plot.phr} />}
    </>
  );
});

function Main(own: Props | OutlineProps) {
  const whole = useWhole<Props>(own);
  const labels = [
    'Arrival',
    'Clock offset',
    ...(own.config.format ? ['Payload'] : []),
    'CIR peak over noise',
  ];
  return (
    <>
      <Figures figures={lateFigures(whole && figuresOf(whole, own), isOutline(own), labels)} />
      <IsPending value={isOutline(own)}>{whole && <Received {...whole} />}</IsPending>
    </>
  );
}

export const view: LabView<Props | OutlineProps> = { Main, lists: { paths: pathList } };
