import { memo, type ReactNode } from 'react';
import { hasData } from '../../../engine/wifi/ppdu/vector';
import { useSelectedItem } from '../../../state/selection';
import { togglePuncture } from '../../controls/puncture-control';
import { IsPending } from '../../views/pending';
import { TimelineView } from '../../views/timeline/timeline';
import { SigConstellations, Spectrum } from '../../views/wifi/air-panels';
import { preambleTicks, Reception } from '../../views/wifi/reception';
import { WordTabs } from '../../views/wifi/word-tabs';
import { WordPanel } from '../../views/word/word-panel';
import { Allocation } from './allocation';
import { DataField } from './data-field';
import { PayloadBit } from './payload-bit';
import type { SimulationProps, Whole } from './simulation';
import { followBit, StepsPanel } from './steps';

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

type Props = Pick<SimulationProps, 'config' | 'plot'> & {
  whole?: Whole;
  isPending: boolean;
  /** The word that is followed, and the control that picks another. */
  steps: SimulationProps['plot']['steps'][number];
  picker: ReactNode;
};

/** All that lies under the timeline. */
export default function Details({ config, plot, whole, isPending, steps, picker }: Props) {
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
