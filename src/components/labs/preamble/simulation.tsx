import { memo } from 'react';
import { isOutline } from '../../../engine/core/lab';
import { count } from '../../../engine/core/words';
import type { outlineOfSimulation } from '../../../engine/wifi/labs/preamble/outline';
import type { PreambleConfig } from '../../../engine/wifi/labs/preamble/params';
import type { Simulated } from '../../../engine/wifi/labs/preamble/run';
import { hasData } from '../../../engine/wifi/ppdu/vector';
import { useSelected, useSelectedItem } from '../../../state/selection';
import { togglePuncture } from '../../controls/puncture-control';
import { Figures, type Figure } from '../../views/panel';
import { IsPending, useWhole } from '../../views/pending';
import { TimelineView } from '../../views/timeline/timeline';
import { trimmed } from '../../views/units';
import { SigConstellations, Spectrum } from '../../views/wifi/air-panels';
import { checksOf, preambleTicks, Reception } from '../../views/wifi/reception';
import { awaited, evmFigure, framesFigure } from '../../views/wifi/verdicts';
import { useWordChoice, WordTabs } from '../../views/wifi/word-tabs';
import { WordPanel } from '../../views/word/word-panel';
import { SaveWaveform } from '../save-built';
import { Allocation } from './allocation';
import { DataField } from './data-field';
import { PayloadBit } from './payload-bit';
import { followBit, StepsPanel } from './steps';
import { waveformsOf } from './waveforms';

type Whole = Simulated & { config: PreambleConfig };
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

const followField = ({ lsb }: { lsb: number }) => followBit(lsb);

// These are drawn again only for a new whole outcome, and not for each outline of a drag.

const Payloads = memo(function Payloads({ config, result, plot }: Partial<Whole>) {
  const simulated = config &&
    result &&
    plot && { ...result.truth, config, users: result.users, sentMask: plot.sentMask };
  const frames = [result?.received, result?.receivedTrigger].flatMap((ppdu) => ppdu?.data ?? []);
  return (
    <>
      <DataField
        ppdu={result?.received}
        picture={plot?.picture}
        hasFrames={frames.some(({ mpdus }) => mpdus.length)}
        simulated={simulated}
      />
      <PayloadBit trace={plot?.trace} users={result?.users ?? []} />
    </>
  );
});

const Air = memo(function Air({ plot }: Partial<Whole>) {
  return (
    <>
      <Spectrum spectra={plot?.spectra ?? []} />
      <SigConstellations picture={plot?.picture ?? null} />
    </>
  );
});

const Heard = memo(function Heard({ config, result, plot }: Whole) {
  if (!result.received || !plot.picture) return null;
  return (
    <>
      <Reception ppdu={result.received} truth={{ ...result.truth, snrDb: config.snrDb }} />
      <TimelineView
        name="heard"
        title="Received fields"
        timeline={plot.picture.timeline}
        homeTicks={preambleTicks(plot.picture.timeline)}
      />
      <WordTabs name="received" title="Received bits" words={plot.picture.words} />
    </>
  );
});

export function Simulation(props: SimulationProps) {
  const { config, result, plot } = props;
  const whole = useWhole<Whole>(props);
  const isPending = isOutline(props);
  const [steps, picker] = useWordChoice('word', 'Field to follow', plot.steps);
  const isWordSelected = [useSelected('step'), useSelected('sent')].some(Boolean);
  const selectedUser = useSelectedItem('users');
  const allocation = config.ppdu !== 'er' && config.ppdu !== 'non-ht' && (
    <Allocation
      bandwidth={config.bandwidth}
      punctured={config.punctured}
      users={plot.toneSets}
      allocation={plot.allocation}
      selectedUser={selectedUser}
      onPickChannel={(channel) => togglePuncture(config.punctured, channel)}
    />
  );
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
      {config.ppdu === 'ofdma' && allocation}
      <IsPending value={isPending}>{hasData(config) && <Payloads {...whole} />}</IsPending>
      <StepsPanel steps={steps} picker={picker} />
      <IsPending value={isPending}>
        <Air {...whole} />
      </IsPending>
      <WordPanel name="sent" title={`Sent ${steps.name}`} word={steps.word} onSelect={followField} />
      {config.ppdu !== 'ofdma' && allocation}
      <IsPending value={isPending}>{whole && <Heard {...whole} />}</IsPending>
    </>
  );
}
