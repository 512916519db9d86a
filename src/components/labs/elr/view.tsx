import { memo } from 'react';
import { isOutline } from '../../../engine/core/lab';
import { citation } from '../../../engine/core/source';
import { count } from '../../../engine/core/words';
import type { outline } from '../../../engine/wifi/labs/elr/outline';
import type { run } from '../../../engine/wifi/labs/elr/run';
import { ELR_RECEIVER_TEST, evmLimitOf } from '../../../engine/wifi/spec/limits';
import { DataTable } from '../../views/data-table';
import { Figures, Panel, type Figure } from '../../views/panel';
import { IsPending, useWhole } from '../../views/pending';
import { AssumedTag } from '../../views/source';
import { TimelineView } from '../../views/timeline/timeline';
import { Tones } from '../../views/tones';
import { fixed, signed, trimmed } from '../../views/units';
import { SigConstellations, Spectrum } from '../../views/wifi/air-panels';
import { ElrPanels } from '../../views/wifi/elr-panels';
import { preambleTicks, Reception } from '../../views/wifi/reception';
import { awaited } from '../../views/wifi/verdicts';
import { WordTabs } from '../../views/wifi/word-tabs';
import type { LabView, ViewProps } from '../lab-view';
import { SaveWaveform, waveformChoices } from '../save-built';

type Whole = ViewProps<typeof run>;
type Props = Whole | ViewProps<typeof outline>;

const WAVEFORMS = [...waveformChoices('', 'clean', 1), ...waveformChoices('', 'as received', 1)];

const verdict = (errors: number | null) =>
  errors === null ? 'Not read' : errors ? count(errors, 'error') : 'Intact';

const timeFigure = ({ config, result }: Props): Figure => ({
  label: 'TXTIME',
  value: `${trimmed(result.txtimeUs, 1)} µs`,
  note:
    config.band === 2.4
      ? 'With 6 µs of signal extension'
      : `${count(result.dataSymbols, 'symbol')} at ${fixed(result.rateMbps, 2)} Mb/s`,
});

function heardFigures(whole: Whole | undefined): Figure[] {
  const { truth, gainDb = null, copySnrDb = null, received } = whole?.result ?? {};
  const color = received?.elr?.bssColor ?? null;
  return [
    {
      label: 'BSS color by the mark',
      value: color === null ? 'Not found' : String(color),
      note: `Truth: ${whole?.config.bssColor}`,
    },
    {
      label: 'Gain over one copy',
      value: gainDb === null ? 'Not read' : `${signed(gainDb, 1)} dB`,
      note: copySnrDb === null ? undefined : `From their mean of ${fixed(copySnrDb, 1)} dB`,
    },
    {
      label: 'Payload',
      value: verdict(truth?.bitErrors ?? null),
      note: `One copy: ${verdict(truth?.bitErrorsOfOneCopy ?? null).toLowerCase()}`,
      tone: truth?.bitErrors === 0 ? 'good' : 'error',
    },
  ];
}

const Limits = (limits: Props['result']['limits']) => (
  <Panel
    title="What a device must reach"
    hint={`A receiver is tested with PSDUs of ${limits.psduOctets} octets.`}
    source={ELR_RECEIVER_TEST.source}
  >
    <DataTable
      label="Limits of an ELR device"
      heads={[
        'Sensitivity (dBm)',
        'Adjacent rejection (dB)',
        'Non-adjacent rejection (dB)',
        'Transmit EVM (dB)',
      ]}
      rows={[
        [
          fixed(limits.sensitivityDbm),
          fixed(limits.adjacentRejectionDb),
          fixed(limits.nonAdjacentRejectionDb),
          <>
            <AssumedTag citation={citation(evmLimitOf(0, 'elr').source)} /> {fixed(limits.evmDb)}
          </>,
        ],
      ]}
    />
  </Panel>
);

// These are drawn again only for a new whole outcome, and not for each outline of a drag.

const Air = memo(function Air({ result, plot }: Whole) {
  return (
    <>
      <ElrPanels elr={result.received?.elr ?? null} picture={plot.picture} />
      <Spectrum spectra={plot.spectra} />
      <SigConstellations picture={plot.picture} />
    </>
  );
});

const Heard = memo(function Heard({ config, result, plot }: Whole) {
  return (
    <>
      {result.received && (
        <Reception ppdu={result.received} truth={{ ...result.truth, snrDb: config.snrDb }} />
      )}
      <WordTabs name="received" title="Received bits" words={plot.picture?.words ?? []} />
    </>
  );
});

function Main(props: Props) {
  const { result, plot } = props;
  const whole = useWhole<Whole>(props);
  const isPending = isOutline(props);
  const heard = heardFigures(whole).map((figure) =>
    isPending ? awaited(figure, whole !== undefined) : figure,
  );
  return (
    <>
      <Figures figures={[timeFigure(props), ...heard]} />
      <TimelineView
        timeline={plot.timeline}
        homeTicks={preambleTicks(plot.timeline)}
        standIn={isPending ? (whole?.plot.timeline.waveform ?? null) : undefined}
        tools={<SaveWaveform variants={WAVEFORMS} />}
      />
      <IsPending value={isPending}>{whole && <Air {...whole} />}</IsPending>
      <Tones
        title="The four copies"
        hint="Zoom in for the sign of each data tone: RU 3 negates its lower half, RU 4 its upper."
        noun="Copy"
        signName="Rotation"
        bandwidth={20}
        punctured={[]}
        users={plot.copies}
      />
      <WordTabs name="sent" title="Sent bits" words={plot.words} />
      <IsPending value={isPending}>{whole && <Heard {...whole} />}</IsPending>
      <Limits {...result.limits} />
    </>
  );
}

export const view: LabView<Props> = { Main };
