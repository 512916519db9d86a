import { count } from '../../../engine/core/words';
import type { Inspected } from '../../../engine/wifi/labs/preamble/run';
import type { Bandwidth } from '../../../engine/wifi/spec/band';
import { Figures, type Figure } from '../../views/panel';
import { TimelineView } from '../../views/timeline/timeline';
import { duration, trimmed } from '../../views/units';
import { SigConstellations, Spectrum } from '../../views/wifi/air-panels';
import { ElrPanels } from '../../views/wifi/elr-panels';
import { preambleTicks, Reception } from '../../views/wifi/reception';
import { WordTabs } from '../../views/wifi/word-tabs';
import { Allocation } from './allocation';
import { PpduList } from './ppdu-list';

export type RecordingProps = Inspected;

function figuresOf({
  result: { ppdus, sampleCount, sampleRateHz, container, datatype },
}: RecordingProps): Figure[] {
  const formats = [...new Set(ppdus.map(({ format }) => format))];
  return [
    {
      label: 'PPDUs',
      value: String(ppdus.length),
      note: formats.length > 3 ? `In ${formats.length} formats` : formats.join(', '),
    },
    {
      label: 'Length',
      value: duration((1e9 * sampleCount) / sampleRateHz),
      note: count(sampleCount, 'sample'),
    },
    {
      label: 'Sample rate',
      value: `${trimmed(sampleRateHz / 1e6, 3)} MS/s`,
      note: container === 'CSV' ? container : `${container}, ${datatype}`,
    },
  ];
}

export function Recording(props: RecordingProps) {
  const { shown, picture } = props.plot;
  const ppdu = props.result.ppdus[shown];
  return (
    <>
      <Figures figures={figuresOf(props)} />
      <PpduList {...props} />
      {picture && (
        <>
          <TimelineView
            title={`Fields of PPDU ${shown + 1}`}
            timeline={picture.timeline}
            homeTicks={preambleTicks(picture.timeline)}
          />
          <Reception ppdu={ppdu} />
          {ppdu.elr && <ElrPanels elr={ppdu.elr} picture={picture} />}
          <Spectrum spectra={[picture.spectrum]} />
          <SigConstellations picture={picture} />
          <WordTabs name="received" title="Received bits" words={picture.words} />
          {picture.toneSets.length > 0 && (
            <Allocation
              bandwidth={ppdu.bandwidthMhz as Bandwidth}
              punctured={picture.punctured}
              users={picture.toneSets}
              allocation={picture.allocation}
            />
          )}
        </>
      )}
    </>
  );
}
