import { findSpan } from '../../../engine/core/timeline';
import { count } from '../../../engine/core/words';
import type { run } from '../../../engine/edmg/ppdu/run';
import { ASSUMED } from '../../../engine/edmg/sources';
import { useSelected } from '../../../state/selection';
import { stationColor } from '../../views/canvas/palette';
import { Figures, type LegendEntry } from '../../views/panel';
import { CloseUp, TimelineView } from '../../views/timeline/timeline';
import { duration, trimmed } from '../../views/units';
import { WordPanel } from '../../views/word/word-panel';
import type { LabView, ViewProps } from '../lab-view';
import { SaveWaveform } from '../save-built';
import { Matrix } from './matrix';
import { Lengths, Vectors } from './vectors';

export type Props = ViewProps<typeof run>;

const HEADER = 'EDMG-Header-A';

/** A header field lights up the part of the PPDU that it describes. */
function spanOfField(path: string): string {
  if (/^(trn|rxTrn)/.test(path)) return 'TRN';
  return /^(multiStatic|psduLength|baseMcs)/.test(path) ? 'Sync' : HEADER;
}

function Main(props: Props) {
  const { config, result } = props;
  const { timeline, matrix, header, lHeader } = props.plot;
  const field = useSelected('header');
  const isLegacyField = useSelected('lHeader') !== undefined;
  const linked = isLegacyField ? 'L-Header' : field && spanOfField(field);
  const span = useSelected('span');
  const durationOf = (name: string) =>
    duration(result.fields.find((one) => one.name === name)?.durationNs ?? 0, 3);
  const legend: LegendEntry[] = result.sync.map(({ station }) => [`STA ${station}`, stationColor(station)]);
  if (config.bonding === 3) legend.push(['Imaginary chip', 'ink']);
  return (
    <>
      <Figures
        figures={[
          { label: 'TXTIME', value: duration(result.txTimeNs, 3), note: 'L-STF to the end of TRN' },
          {
            label: 'Sync field',
            value: durationOf('Sync'),
            note: `${count(config.stations, 'subfield')}, pad of ${result.padSequences}`,
            source: ASSUMED.pad,
          },
          {
            label: 'TRN field',
            value: durationOf('TRN'),
            note: `${result.trn.type}, ${count(result.trn.beams, 'beam')}`,
          },
          {
            label: 'Bandwidth',
            value: `${trimmed(result.bandwidthMhz / 1000)} GHz`,
            note: `Centred on ${trimmed(result.centerMhz / 1000)} GHz`,
          },
          {
            label: 'Golay length',
            value: `${result.golayLength} chips`,
            note: `At ${trimmed(1 / timeline.tickNs)} Gchip/s`,
          },
        ]}
      />
      <TimelineView timeline={timeline} linked={linked} tools={<SaveWaveform />} />
      <Matrix matrix={matrix} config={config} span={span} />
      <CloseUp
        title="Golay chips"
        home={{ tick: findSpan(timeline, 'Sync')[0].startTick, name: 'the start of Sync' }}
        ticks={64}
        half
        {...{ timeline, linked, legend }}
      />
      <WordPanel name="header" title={HEADER} word={header} linked={span?.startsWith(HEADER)} />
      <WordPanel name="lHeader" title="L-Header" word={lHeader} linked={span?.startsWith('L-Header')} />
      <Lengths {...props} />
      <Vectors {...props} />
    </>
  );
}

export const view: LabView<Props> = { Main };
