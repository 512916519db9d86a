import { memo } from 'react';
import { isOutline } from '../../../engine/core/lab';
import {
  FEATURE_IDS,
  FEATURES,
  featuresOf,
  helpsIn,
  type FeatureId,
  type ScenarioId,
} from '../../../engine/mac/lab/catalogue';
import type { DeviceList } from '../../../engine/mac/lab/edit';
import type { outline } from '../../../engine/mac/lab/outline';
import type { ApSpec, ClientSpec, FlowSpec } from '../../../engine/mac/lab/params';
import type { run } from '../../../engine/mac/lab/run';
import { adjust, change } from '../../../state/actions';
import { Menu, Segmented } from '../../controls/choice';
import { useConfigValue } from '../../controls/control';
import { IconButton } from '../../shell/icon';
import { Figures, Panel } from '../../views/panel';
import { IsPending, useWhole } from '../../views/pending';
import '../../views/room.css';
import type { LabView, ViewProps } from '../lab-view';
import { awaitedFigures, Comparison, figuresOf, flowName, Flows } from './comparison';
import { add, remove } from './edits';
import { Latency } from './latency';
import './mac.css';
import { Story, Timeline } from './timeline';
import { Topology } from './topology';

export type Props = ViewProps<typeof run>;

type OutlineProps = ViewProps<typeof outline>;

// These are drawn again only for a new whole outcome, and not for each outline of a drag.

const Runs = memo(function Runs(props: Props) {
  return (
    <>
      <Timeline {...props} />
      <Comparison {...props} />
      <Latency {...props} />
    </>
  );
});

const FlowsOfRuns = memo(Flows);

const Awaited = ({ config, plot }: Props | OutlineProps) => (
  <Panel title="Timeline">
    <Story {...{ config, plot }} />
    <p className="awaited muted">The events appear once the runs have ended.</p>
  </Panel>
);

/** The map follows the config. All else is of the last run, and is marked while a newer one is under way. */
function Main(props: Props | OutlineProps) {
  const whole = useWhole<Props>(props);
  const isPending = isOutline(props);
  const figures = whole ? figuresOf(whole.result) : awaitedFigures(props.result.goal);
  return (
    <>
      <Figures figures={figures.map((figure) => ({ ...figure, isPending }))} />
      <IsPending value={isPending}>{whole ? <Runs {...whole} /> : <Awaited {...props} />}</IsPending>
      <Topology sensedWithinM={props.plot.sensedWithinM} />
      <IsPending value={isPending}>{whole && <FlowsOfRuns {...whole} />}</IsPending>
    </>
  );
}

function FeatureList() {
  const scenario = useConfigValue<ScenarioId>('scenario');
  const { compared, baseline, rivals } = featuresOf({
    scenario,
    features: useConfigValue<FeatureId[]>('features'),
  });
  const others = FEATURE_IDS.filter((id) => !compared.includes(id)).map((value) => ({
    value,
    label: FEATURES[value].title,
  }));
  return (
    <>
      <ul className="entries">
        {compared.map((id) => (
          <li key={id}>
            <div className="entry feature">
              <span>{FEATURES[id].title}</span>
              <IconButton
                icon="close"
                label={`Remove ${FEATURES[id].title}`}
                disabled={compared.length === 1 && id === scenario}
                onClick={() => change({ features: compared.filter((other) => other !== id) })}
              />
            </div>
          </li>
        ))}
      </ul>
      <Menu<string>
        label="Add a feature"
        options={[{ value: '', label: 'Add a feature…' }, ...others]}
        value=""
        onChange={(id) => change({ features: [...compared, id] })}
      />
      {baseline.length > 0 && (
        <p className="footnote">On both sides: {baseline.map((id) => FEATURES[id].title).join('; ')}</p>
      )}
      {rivals.length > 0 && (
        <p className="footnote">
          Off is also run with each of these, and the best counts:{' '}
          {rivals.map((id) => FEATURES[id].title).join('; ')}
        </p>
      )}
    </>
  );
}

function CaseChoice() {
  const scenario = useConfigValue<ScenarioId>('scenario');
  const options = (helpsIn(scenario, 1) ? [1, 2] : [2, 1]).map((value) => ({
    value,
    label: helpsIn(scenario, value) ? 'It helps' : 'It does not',
  }));
  return (
    <Segmented
      label="Case"
      options={options}
      value={useConfigValue<number>('variant')}
      onChange={(value) => adjust('variant', value)}
    />
  );
}

const summary = (name: string, more: string) => (
  <>
    <b>{name}</b> <span className="muted">{more}</span>
  </>
);

const editsOf = (list: DeviceList) => ({
  add: () => add(list),
  remove: (position: number) => remove({ list, position }),
});

export const view: LabView<Props | OutlineProps> = {
  Main,
  controls: { features: FeatureList, variant: CaseChoice },
  lists: {
    aps: {
      ...editsOf('aps'),
      least: 1,
      summary: ({ bandwidth, channel }: ApSpec, n) =>
        summary(`AP ${n + 1}`, `${bandwidth} MHz, channel ${channel}`),
    },
    clients: {
      ...editsOf('clients'),
      summary: ({ ap, uhr }: ClientSpec, n) => summary(`STA ${n + 1}`, `of AP ${ap}${uhr ? '' : ', legacy'}`),
    },
    flows: {
      summary: (flow: FlowSpec) => <span>{flowName(flow)}</span>,
      unused: (_, { direction, pattern }: FlowSpec) => [
        ...(direction === 'peer' ? [] : ['peer']),
        ...(pattern === 'periodic'
          ? []
          : pattern === 'poisson'
            ? ['intervalMs']
            : ['intervalMs', 'rateMbps']),
      ],
    },
  },
};
