import { count } from '../../../engine/core/words';
import type { run } from '../../../engine/uwb/cir/run';
import { ASSUMED } from '../../../engine/uwb/sources';
import { setView } from '../../../state/actions';
import { useViewIndex } from '../../../state/selection';
import { Menu } from '../../controls/choice';
import { LinePlot } from '../../views/line-plot';
import { Figures, Panel } from '../../views/panel';
import { fixed } from '../../views/units';
import { WordPanel } from '../../views/word/word-panel';
import type { LabView, ViewProps } from '../lab-view';
import { OpenLog } from '../open-data';
import { pathList } from '../path-summary';
import { CirPlot } from './cir-plot';
import { levelAxis } from './geometry';
import { Labels } from './labels';
import { LogOverview } from './log-overview';

export type Props = ViewProps<typeof run>;

const groupOf = ({ segment, antenna }: Props['result']['chains'][number]) =>
  `Segment ${segment}, antenna ${antenna}`;

function Headline({ config, result, chain }: Props & { chain: number }) {
  const { firstPathTap, peakTap, peakSnrDb } = result.chains[chain];
  const reported = result.log?.reportedFirstPathTap;
  return (
    <Figures
      figures={[
        {
          label: 'Report',
          value: count(result.report.octets, 'octet'),
          note: `For ${count(result.chains.length, 'chain')}`,
        },
        {
          label: 'Reported taps',
          value: `${result.reportedTaps} of ${config.bitmapLength}`,
          note: `From tap ${result.startTap}`,
        },
        {
          label: 'Energy reported',
          value: result.capturedEnergy === null ? 'None' : `${fixed(100 * result.capturedEnergy, 1)} %`,
          note: 'Of all detected taps',
        },
        {
          label: 'First path',
          value: firstPathTap === null ? 'Not found' : `${fixed(firstPathTap, 2)} taps`,
          note:
            typeof reported === 'number' ? `The log says ${fixed(reported, 2)}` : 'From the samples alone',
          source: ASSUMED.firstPath,
        },
        { label: 'Peak over noise', value: `${fixed(peakSnrDb, 1)} dB`, note: `At tap ${peakTap}` },
      ]}
    />
  );
}

function Rebuilt(props: Props & { chain: number }) {
  const { config, result, plot, chain } = props;
  const { title, range } = levelAxis(props, chain);
  const error =
    result.rebuiltErrorDb === null
      ? 'no rounding error'
      : `rounding error ${fixed(result.rebuiltErrorDb)} dB`;
  return (
    <Panel title="CIR rebuilt from the decoded report" hint={`What the initiator gets; ${error}`}>
      <LinePlot
        label="The reported taps, decoded from the report's bits"
        height={140}
        x={{
          title: 'Taps after the reference',
          range: [config.offset - 1, config.offset + config.bitmapLength],
          integers: true,
        }}
        y={{ title: title.replace('Magnitude', 'Level'), range }}
        series={[
          {
            color: 'sensing',
            base: range[0],
            stems: plot.tapsFromReference.map((tap, n) => [tap, plot.chains[chain].rebuiltDb[n]]),
          },
        ]}
      />
    </Panel>
  );
}

function Main(props: Props) {
  const { result, plot } = props;
  const chain = useViewIndex('chain', result.chains.length);
  const groups = result.chains.map(groupOf);
  const showChain = (index: number) => setView({ chain: index ? String(index) : undefined });
  const chainMenu = groups.length > 1 && (
    <Menu
      label="Chain"
      options={groups.map((label, value) => ({ value, label }))}
      value={chain}
      onChange={showChain}
    />
  );
  return (
    <>
      <Headline {...props} chain={chain} />
      <CirPlot {...props} chain={chain} tools={chainMenu} />
      <Labels {...props} />
      <LogOverview {...props} />
      <Rebuilt {...props} chain={chain} />
      <WordPanel
        name="report"
        title={groups.length > 1 ? `CIR report: ${groups[chain].toLowerCase()}` : 'CIR report'}
        word={plot.report}
        fields={plot.report.fields.filter(({ group }) => !group || group === groups[chain])}
        onSelect={({ group }) => group && showChain(groups.indexOf(group))}
      />
      <WordPanel name="request" title="The initiator's request" word={plot.parameters} />
    </>
  );
}

export const view: LabView<Props> = { Main, Extra: OpenLog, lists: { paths: pathList } };
