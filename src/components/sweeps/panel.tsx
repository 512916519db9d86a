import { useLayoutEffect, useMemo } from 'react';
import { getAt } from '../../engine/core/collections';
import { withPatch } from '../../engine/core/config';
import { figureAt, nameOfFigure, type FigureName } from '../../engine/core/figures';
import type { Lab } from '../../engine/core/lab';
import { count, listed } from '../../engine/core/words';
import { notesOf } from '../../engine/sweep/notes';
import { pointCount, type Plan } from '../../engine/sweep/plan';
import { RMS, withoutRms } from '../../engine/sweep/point';
import { labelOfValue, nameOfKey } from '../../engine/sweep/settings';
import { commit } from '../../state/actions';
import { useViewValue } from '../../state/selection';
import {
  cancelSweep,
  resumeSweep,
  setSweep,
  sweepCommand,
  useSweep,
  watchSweep,
  type Side,
} from '../../state/setting-sweep';
import { configOf, fileOf, placeOf, useStore, viewOf } from '../../state/store';
import { takesSeeds } from '../../state/sweep-view';
import { Segmented } from '../controls/choice';
import type { LabView } from '../labs/lab-view';
import { copy } from '../shell/copy';
import { Icon, IconButton } from '../shell/icon';
import { Panel } from '../views/panel';
import { axesText, pointText } from './chart';
import { toggleSweep } from './commands';
import { Curves } from './curves';
import { SweepForm } from './form';
import { isIdleInEntry, wakerOf } from './idle';
import { SweepMap } from './map';
import { canBeLog } from './rulers';
import './sweeps.css';

interface Props {
  lab: Lab;
  view: LabView;
}

/** For a second setting: as many curves as there are colours, and as are usual. */
const CURVES = { most: 8, usual: 5 };

function figureOf({ show: [path], seeds }: Plan, isYesOrNo = false): FigureName {
  const { label, unit } = nameOfFigure(withoutRms(path));
  if (path.startsWith(RMS)) return { label: `${label}, RMS`, unit };
  return isYesOrNo && seeds > 1 ? { label, unit: 'share of the seeds' } : { label, unit };
}

function Progress() {
  const { isRunning, share, problem, sides } = useSweep();
  if (problem || (!isRunning && (share === 1 || !sides.length))) return null;
  return (
    <span className="row sweep">
      <progress aria-label="Share of the sweep that is done" value={share} />
      <button className="button" onClick={isRunning ? cancelSweep : resumeSweep}>
        {isRunning ? 'Cancel' : 'Resume'}
      </button>
    </span>
  );
}

/** A varied key that its entry does not read, and the way to make it count. */
function Idle({ lab, view, plan: { config }, path }: Props & { plan: Plan; path: string }) {
  const waker = wakerOf(lab, view, config, path);
  const cause = waker
    ? `While ${nameOfKey(lab, waker.key).label} is ${labelOfValue(lab, waker.key, getAt(config, waker.key))}`
    : 'With the other settings of its entry';
  const wake = (key: string, value: unknown) => {
    const place = placeOf(useStore.getState());
    const whole = getAt(place.config, key) === undefined ? config : place.config;
    commit({ ...place, config: withPatch(lab.config, whole, { [key]: value }) });
  };
  return (
    <li data-severity="warning">
      <Icon name="warning" />
      <span>
        {cause}, {nameOfKey(lab, path).label} has no effect.{' '}
        {waker && (
          <button className="button" onClick={() => wake(waker.key, waker.value)}>
            Make it {labelOfValue(lab, waker.key, waker.value)}
          </button>
        )}
      </span>
    </li>
  );
}

function Notes({ lab, view, side }: Props & { side: Side }) {
  const hasFile = useStore(fileOf) !== undefined;
  const notes = useMemo(() => {
    const { plan, points } = side;
    const words = {
      key: (key: string) => nameOfKey(lab, key).label,
      figure: () => 'this figure',
      point: (number: number) => pointText(lab, plan, number),
    };
    return notesOf(lab, plan, points, hasFile, words);
  }, [lab, side, hasFile]);
  if (!notes.length) return null;
  return (
    <ul className="sweep-notes">
      {notes.map(({ severity, message, path }, n) =>
        severity === 'info' && isIdleInEntry(view, side.plan.config, path) ? (
          <Idle key={n} {...{ lab, view, path }} plan={side.plan} />
        ) : (
          <li key={n} data-severity={severity}>
            <Icon name={severity} /> <span>{message}</span>
          </li>
        ),
      )}
    </ul>
  );
}

function hintOf(lab: Lab, { plan, points }: Side, label: string, isMap: boolean): string {
  const hasBars =
    !isMap && points.some((point) => Number(point?.readings[0].high) > Number(point?.readings[0].low));
  const seeds = plan.seeds > 1 ? `, ${count(plan.seeds, 'seed')} a point` : '';
  const settings = listed(
    plan.vary.map(({ key }) => nameOfKey(lab, key).label),
    'and',
  );
  return `${label} against ${settings}${seeds}${hasBars ? ', with 95% intervals' : ''}.`;
}

/** A figure of the lab's result against one or two of its settings. */
export default function SweepPanel({ lab, view }: Props) {
  useLayoutEffect(() => watchSweep(lab), [lab]);
  const { sides, isStale, problem, share, isRunning } = useSweep();
  const config = useStore(configOf);
  const [log = '', shape, askedSeeds] = [
    useViewValue('sweep.log'),
    useViewValue('sweep.as'),
    useViewValue('sweep.seeds'),
  ];
  const side = sides.at(0);
  const plan = side?.plan;
  const isSeeded = useStore((state) => takesSeeds(lab, config, viewOf(state), fileOf(state) !== undefined));
  const isYesOrNo = useStore(
    ({ whole }) => typeof figureAt(whole?.outcome.result, plan?.show[0] ?? '') === 'boolean',
  );
  const figure = plan && figureOf(plan, isYesOrNo);
  const rows = plan?.vary[1]?.values.length ?? 0;
  const isMap = rows > 0 && (rows > CURVES.most || (shape ? shape === 'map' : rows > CURVES.usual));
  const Chart = isMap ? SweepMap : Curves;
  const label = side && figure && hintOf(lab, side, figure.label, isMap);
  const unfinished = isStale
    ? ' It is still that of earlier settings.'
    : share < 1
      ? ` Unfinished: ${Math.floor(100 * share)}% of the runs.`
      : '';

  const logButton = (axis: string, name: string) => (
    <button
      className="button"
      aria-pressed={log.includes(axis)}
      onClick={() =>
        setSweep({
          'sweep.log': ['x', 'y'].filter((one) => log.includes(one) !== (one === axis)).join('') || undefined,
        })
      }
    >
      {name}
    </button>
  );
  const tools = (
    <>
      <Progress />
      <span className="row sweep-tools">
        {rows > 0 && rows <= CURVES.most && (
          <Segmented
            label="Draw as"
            options={[
              { value: 'curves', label: 'Curves' },
              { value: 'map', label: 'Heat map' },
            ]}
            value={isMap ? 'map' : 'curves'}
            onChange={(value) => setSweep({ 'sweep.as': value })}
          />
        )}
        {plan && !isMap && canBeLog(lab, plan.vary[0]) && logButton('x', 'Log x')}
        {plan && logButton('y', isMap ? 'Log colour' : 'Log y')}
        {plan && (
          <button
            className="button"
            title="Copy as a ppdu sweep command"
            onClick={() => copy(sweepCommand(lab, plan), 'The command')}
          >
            Copy command
          </button>
        )}
        <IconButton icon="close" label="Close the sweep" onClick={toggleSweep} />
      </span>
    </>
  );
  return (
    <Panel
      title="Sweep"
      className="sweep-panel"
      showsBoth={sides.length > 1}
      hint={label && `${label} Click a point to open it.`}
      tools={tools}
    >
      <SweepForm
        {...{ lab, view, plan }}
        seeds={askedSeeds ?? (isSeeded ? String(plan?.seeds ?? '') : undefined)}
      />
      {problem ? (
        <p className="problem" role="status">
          {problem}
        </p>
      ) : (
        <div
          className="sweep-chart"
          data-stale={isStale}
          data-swept={plan && `${axesText(lab, plan)}.${unfinished}`}
          data-keys={plan?.vary.map(({ key }) => key).join()}
        >
          {side && figure && label && (
            <>
              <Chart
                {...{ lab, config, sides, figure, label }}
                isLogX={log.includes('x')}
                isLogY={log.includes('y')}
              />
              <Notes {...{ lab, view, side }} />
              {!isRunning && share < 1 && (
                <p className="muted">
                  Stopped after {Math.floor(100 * share)}% of the runs of{' '}
                  {count(pointCount(side.plan), 'point')}.
                </p>
              )}
            </>
          )}
        </div>
      )}
    </Panel>
  );
}
