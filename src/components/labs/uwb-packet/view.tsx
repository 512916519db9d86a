import { mod, steps } from '../../../engine/core/collections';
import { count } from '../../../engine/core/words';
import type { run } from '../../../engine/uwb/packet/run';
import { ASSUMED } from '../../../engine/uwb/sources';
import { useSelected } from '../../../state/selection';
import { LinePlot } from '../../views/line-plot';
import { Figures, Panel } from '../../views/panel';
import { CloseUp, TimelineView } from '../../views/timeline/timeline';
import { duration, fixed } from '../../views/units';
import { WordPanel } from '../../views/word/word-panel';
import type { LabView, ViewProps } from '../lab-view';
import { SaveWaveform } from '../save-built';

type Props = ViewProps<typeof run>;

function CodePlots({ config, result, plot: { code, autocorrelation } }: Props) {
  const reach = code.length >> 1;
  const { pulses, peakSidelobe } = result.code;
  return (
    <>
      <Panel title={`Code ${config.codeIndex}`} hint={`${pulses} pulses in ${code.length} elements`} half>
        <LinePlot
          label={`The elements of code ${config.codeIndex}`}
          height={150}
          x={{ title: 'Element (4 chips each)', range: [-1, code.length] }}
          y={{ title: 'Amplitude', range: [-1.25, 1.25], integers: true }}
          series={[{ color: 'preamble', stems: Array.from(code, (element, n) => [n, element]) }]}
        />
      </Panel>
      <Panel title="Periodic autocorrelation" hint={`Peak ${pulses}, largest sidelobe ${peakSidelobe}`} half>
        <LinePlot
          label="The code's periodic autocorrelation"
          height={150}
          x={{ title: 'Lag (elements)', range: [-reach - 1, reach + 1] }}
          y={{ title: 'Sum (pulses)', range: [-8, 90] }}
          series={[
            {
              color: 'sensing',
              stems: steps(-reach, 1, reach).map((lag) => [lag, autocorrelation[mod(lag, code.length)]]),
            },
          ]}
        />
      </Panel>
    </>
  );
}

function Main(props: Props) {
  const { config, result, plot } = props;
  const linked = useSelected('phr') && 'PHR';
  const isPhrSelected = useSelected('span')?.startsWith('PHR');
  const optional = Object.values(result.support).filter((support) => support === 'optional').length;
  return (
    <>
      <Figures
        figures={[
          { label: 'Packet', value: duration(result.durationNs), note: count(result.totalChips, 'chip') },
          {
            label: 'RMARKER',
            value: duration(result.rmarkerNs, 3),
            note: `At chip ${fixed(result.rmarkerChip)}`,
            source: config.format === 2 ? undefined : ASSUMED.gaps,
          },
          {
            label: 'Symbol',
            value: duration(result.symbolNs),
            note: `Mean PRF ${fixed(result.meanPrfMhz, 1)} MHz`,
          },
          {
            label: 'Processing gain',
            value: `${fixed(result.processingGainDb, 1)} dB`,
            note: 'In each SENS segment',
          },
          {
            label: 'Support',
            value: optional ? 'Optional' : 'Mandatory',
            note: optional ? count(optional, 'optional choice') : 'On every device',
          },
        ]}
      />
      <TimelineView timeline={plot.timeline} linked={linked} tools={<SaveWaveform />} />
      <CloseUp
        title="Kaiser pulses"
        timeline={plot.timeline}
        linked={linked}
        home={{ tick: result.rmarkerChip, name: 'the RMARKER' }}
        ticks={72}
      />
      <CodePlots {...props} />
      {plot.phr && <WordPanel name="phr" title="PHR" word={plot.phr} linked={isPhrSelected} />}
    </>
  );
}

export const view: LabView<Props> = { Main };
