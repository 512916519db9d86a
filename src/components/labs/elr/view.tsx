import { citation } from '../../../engine/core/source';
import { count } from '../../../engine/core/words';
import type { run } from '../../../engine/wifi/labs/elr/run';
import { ELR_RECEIVER_TEST, evmLimitOf } from '../../../engine/wifi/spec/limits';
import { DataTable } from '../../views/data-table';
import { Figures, Panel, type Figure } from '../../views/panel';
import { AssumedTag } from '../../views/source';
import { TimelineView } from '../../views/timeline/timeline';
import { Tones } from '../../views/tones';
import { fixed, signed, trimmed } from '../../views/units';
import { SigConstellations, Spectrum } from '../../views/wifi/air-panels';
import { ElrPanels } from '../../views/wifi/elr-panels';
import { preambleTicks, Reception } from '../../views/wifi/reception';
import { WordTabs } from '../../views/wifi/word-tabs';
import type { LabView, ViewProps } from '../lab-view';
import { SaveWaveform, waveformChoices } from '../save-built';

type Props = ViewProps<typeof run>;

const WAVEFORMS = [...waveformChoices('', 'clean', 1), ...waveformChoices('', 'as received', 1)];

const verdict = (errors: number | null) =>
  errors === null ? 'Not read' : errors ? count(errors, 'error') : 'Intact';

function figuresOf({ config, result }: Props): Figure[] {
  const { truth, gainDb, copySnrDb, received } = result;
  const color = received?.elr?.bssColor ?? null;
  return [
    {
      label: 'TXTIME',
      value: `${trimmed(result.txtimeUs, 1)} µs`,
      note:
        config.band === 2.4
          ? 'With 6 µs of signal extension'
          : `${count(result.dataSymbols, 'symbol')} at ${fixed(result.rateMbps, 2)} Mb/s`,
    },
    {
      label: 'BSS color by the mark',
      value: color === null ? 'Not found' : String(color),
      note: `Truth: ${config.bssColor}`,
    },
    {
      label: 'Gain over one copy',
      value: gainDb === null ? 'Not read' : `${signed(gainDb, 1)} dB`,
      note: copySnrDb === null ? undefined : `From their mean of ${fixed(copySnrDb, 1)} dB`,
    },
    {
      label: 'Payload',
      value: verdict(truth.bitErrors),
      note: `One copy: ${verdict(truth.bitErrorsOfOneCopy).toLowerCase()}`,
      tone: truth.bitErrors === 0 ? 'good' : 'error',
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

function Main(props: Props) {
  const { config, result, plot } = props;
  return (
    <>
      <Figures figures={figuresOf(props)} />
      <TimelineView
        timeline={plot.timeline}
        homeTicks={preambleTicks(plot.timeline)}
        tools={<SaveWaveform variants={WAVEFORMS} />}
      />
      <ElrPanels elr={result.received?.elr ?? null} picture={plot.picture} />
      <Spectrum spectra={plot.spectra} />
      <SigConstellations picture={plot.picture} />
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
      {result.received && (
        <Reception ppdu={result.received} truth={{ ...result.truth, snrDb: config.snrDb }} />
      )}
      <WordTabs name="received" title="Received bits" words={plot.picture?.words ?? []} />
      <Limits {...result.limits} />
    </>
  );
}

export const view: LabView<Props> = { Main };
