import { isOutline } from '../../../engine/core/lab';
import { count } from '../../../engine/core/words';
import type { outlineOfSimulation } from '../../../engine/wifi/labs/preamble/outline';
import type { PreambleConfig } from '../../../engine/wifi/labs/preamble/params';
import type { Simulated } from '../../../engine/wifi/labs/preamble/run';
import { hasData } from '../../../engine/wifi/ppdu/vector';
import { useSelected } from '../../../state/selection';
import { later } from '../../shell/later';
import { Figures, type Figure } from '../../views/panel';
import { useWhole } from '../../views/pending';
import { TimelineView } from '../../views/timeline/timeline';
import { trimmed } from '../../views/units';
import { checksOf, preambleTicks } from '../../views/wifi/reception';
import { awaited, evmFigure, framesFigure } from '../../views/wifi/verdicts';
import { useWordChoice } from '../../views/wifi/word-choice';
import { SaveWaveform } from '../save-built';
import { waveformsOf } from './waveforms';

export type Whole = Simulated & { config: PreambleConfig };
export type SimulationProps = Whole | (ReturnType<typeof outlineOfSimulation> & { config: PreambleConfig });

function receivedFigure({ received, words }: Whole['result']): Figure {
  const label = 'Received';
  if (!received) return { label, value: 'Nothing', note: 'No preamble found', tone: 'error' };
  const failed = checksOf(received).find(([, isGood]) => !isGood);
  if (failed)
    return {
      label,
      value: `${failed[0]} fails`,
      note: failed[0] === 'L-SIG' ? 'Its parity or rate' : 'Its CRC is wrong',
      tone: 'error',
    };
  const heard = [received.lSig, ...received.uSigs, ...received.sigs].map((word) => word?.bits);
  if (words.every(({ bits, channels }) => !channels.length || heard.includes(bits)))
    return { label, value: received.format, note: 'SIG bits as sent', tone: 'good' };
  return { label, value: received.format, note: 'SIG bits differ', tone: 'error' };
}

function sentFigures({ config, result }: SimulationProps): Figure[] {
  const { dataSymbols, sigSymbols, extensionUs } = result;
  const extension = extensionUs ? `, PE ${extensionUs} µs` : '';
  return [
    {
      label: 'TXTIME',
      value: `${trimmed(result.txtimeUs, 1)} µs`,
      note:
        config.band === 2.4
          ? '6 µs of it is silent'
          : `${dataSymbols ? count(dataSymbols, 'symbol') : 'No data'}${extension}`,
    },
    {
      label: 'L-SIG length',
      value: `${result.lSigLength} octets`,
      note: sigSymbols
        ? `${config.phy}-SIG: ${count(sigSymbols, 'symbol')}`
        : `At ${config.ppdu === 'non-ht' ? config.rateMbps : 6} Mb/s`,
    },
  ];
}

function heardFigures(config: PreambleConfig, whole: Whole | undefined, isPending: boolean): Figure[] {
  const users = whole?.result.received?.data ?? [];
  const figures = [
    whole ? receivedFigure(whole.result) : { label: 'Received', value: '' },
    ...(hasData(config) ? [framesFigure(users), evmFigure(users)] : []),
  ];
  return isPending ? figures.map((figure) => awaited(figure, whole !== undefined)) : figures;
}

const Details = later(() => import('./details'));

export function Simulation(props: SimulationProps) {
  const { config, result, plot } = props;
  const whole = useWhole<Whole>(props);
  const isPending = isOutline(props);
  const [steps, picker] = useWordChoice('word', 'Field to follow', plot.steps);
  const isWordSelected = [useSelected('step'), useSelected('sent')].some(Boolean);
  return (
    <>
      <Figures figures={[...sentFigures(props), ...heardFigures(config, whole, isPending)]} />
      <TimelineView
        timeline={plot.timeline}
        homeTicks={preambleTicks(plot.timeline)}
        linked={isWordSelected ? steps.name.split(',')[0] : undefined}
        standIn={isPending ? (whole?.plot.timeline.waveform ?? null) : undefined}
        tools={<SaveWaveform variants={waveformsOf(config, result)} />}
      />
      <Details {...{ config, plot, whole, isPending, steps, picker }} />
    </>
  );
}
