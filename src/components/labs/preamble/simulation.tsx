import { count } from '../../../engine/core/words';
import type { PreambleConfig } from '../../../engine/wifi/labs/preamble/params';
import type { Simulated } from '../../../engine/wifi/labs/preamble/run';
import { useSelected, useSelectedItem } from '../../../state/selection';
import { togglePuncture } from '../../controls/puncture-control';
import { Figures, type Figure } from '../../views/panel';
import { TimelineView } from '../../views/timeline/timeline';
import { trimmed } from '../../views/units';
import { SigConstellations, Spectrum } from '../../views/wifi/air-panels';
import { checksOf, preambleTicks, Reception } from '../../views/wifi/reception';
import { useWordChoice, WordTabs } from '../../views/wifi/word-tabs';
import { WordPanel } from '../../views/word/word-panel';
import { SaveWaveform } from '../save-built';
import { Allocation } from './allocation';
import { followBit, StepsPanel } from './steps';

export type SimulationProps = Simulated & { config: PreambleConfig };

function receivedFigure({ received, words }: SimulationProps['result']): Figure {
  const label = 'Received';
  if (!received) return { label, value: 'Nothing', note: 'No preamble was found', tone: 'error' };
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
    return { label, value: received.format, note: 'Every bit as it was sent', tone: 'good' };
  return { label, value: received.format, note: 'Not all bits are as sent', tone: 'error' };
}

function figuresOf({ config, result }: SimulationProps): Figure[] {
  const { dataSymbols, preFecPaddingFactor, peDisambiguity, sigSymbols } = result;
  return [
    {
      label: 'TXTIME',
      value: `${trimmed(result.txtimeUs, 1)} µs`,
      note: config.band === 2.4 ? 'With 6 µs of signal extension' : count(dataSymbols, 'data symbol'),
    },
    {
      label: 'L-SIG length',
      value: `${result.lSigLength} octets`,
      note: sigSymbols ? `${config.phy}-SIG: ${count(sigSymbols, 'symbol')}` : 'At 6 Mb/s',
    },
    {
      label: 'Packet extension',
      value: `${result.extensionUs} µs`,
      note: preFecPaddingFactor
        ? `a = ${preFecPaddingFactor}, disambiguity ${Number(peDisambiguity)}`
        : 'No Data field',
    },
    receivedFigure(result),
  ];
}

export function Simulation(props: SimulationProps) {
  const { config, result, plot } = props;
  const [steps, picker] = useWordChoice('word', 'Field to follow', plot.steps);
  const isWordSelected = [useSelected('step'), useSelected('sent')].some(Boolean);
  const selectedUser = useSelectedItem('users');
  const allocation = config.ppdu !== 'er' && (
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
      <Figures figures={figuresOf(props)} />
      <TimelineView
        timeline={plot.timeline}
        homeTicks={preambleTicks(plot.timeline)}
        linked={isWordSelected ? steps.name.split(',')[0] : undefined}
        tools={<SaveWaveform />}
      />
      {config.ppdu === 'ofdma' && allocation}
      <StepsPanel steps={steps} picker={picker} />
      <Spectrum spectra={plot.spectra} />
      <SigConstellations picture={plot.picture} />
      <WordPanel
        name="sent"
        title={`Sent ${steps.name}`}
        word={steps.word}
        onSelect={({ lsb }) => followBit(lsb)}
      />
      {config.ppdu !== 'ofdma' && allocation}
      {result.received && plot.picture && (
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
      )}
    </>
  );
}
