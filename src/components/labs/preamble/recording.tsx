import { memo } from 'react';
import { isOutline } from '../../../engine/core/lab';
import { count } from '../../../engine/core/words';
import type { outlineOfRecording } from '../../../engine/wifi/labs/preamble/listing';
import type { Inspected } from '../../../engine/wifi/labs/preamble/run';
import type { Bandwidth } from '../../../engine/wifi/spec/band';
import { OpenIn, openIn } from '../../carry/lab-menu';
import { Figures, type Figure } from '../../views/panel';
import { IsPending, useWhole } from '../../views/pending';
import { TimelineView } from '../../views/timeline/timeline';
import { duration, fixed, trimmed } from '../../views/units';
import { SigConstellations, Spectrum } from '../../views/wifi/air-panels';
import { ElrPanels } from '../../views/wifi/elr-panels';
import { preambleTicks, Reception } from '../../views/wifi/reception';
import { awaited, evmFigure, framesFigure } from '../../views/wifi/verdicts';
import { WordTabs } from '../../views/wifi/word-tabs';
import { Allocation } from './allocation';
import { DataField, DataProblem } from './data-field';
import { PpduList } from './ppdu-list';

export type RecordingProps = Inspected | ReturnType<typeof outlineOfRecording>;

function figuresOf(props: RecordingProps, whole?: Inspected): Figure[] {
  const { ppdus, sampleCount, sampleRateHz, container, datatype, channels } = props.result;
  const formats = [...new Set(ppdus.map(({ format }) => format))];
  const decoded = [
    framesFigure(whole?.result.ppdus.flatMap(({ data }) => data) ?? []),
    evmFigure(
      whole?.result.ppdus[whole.plot.shown]?.data ?? [],
      `EVM of PPDU ${Math.max(1, props.plot.shown + 1)}`,
    ),
  ];
  return [
    {
      label: 'PPDUs',
      value: fixed(ppdus.length),
      note: formats.length > 2 ? `In ${formats.length} formats` : formats.join(', '),
    },
    ...(isOutline(props) ? decoded.map((figure) => awaited(figure, whole !== undefined)) : decoded),
    {
      label: 'Length',
      value: duration((1e9 * sampleCount) / sampleRateHz),
      note: `${channels > 1 ? `${channels} × ` : ''}${count(sampleCount, 'sample')}`,
    },
    {
      label: 'Sample rate',
      value: `${trimmed(sampleRateHz / 1e6, 3)} MS/s`,
      note: container === 'CSV' ? container : `${container}, ${datatype}`,
    },
  ];
}

const Payloads = memo(function Payloads({ result, plot }: Partial<Inspected>) {
  const ppdu = plot && result?.ppdus[plot.shown];
  const problem = ppdu?.dataProblem ?? ppdu?.data.at(0)?.problem;
  if (ppdu?.data.every(({ evmDb }) => evmDb === null)) return problem && <DataProblem text={problem} />;
  const hasFrames = result?.ppdus.some(({ data }) => data.some(({ mpdus }) => mpdus.length)) ?? false;
  return <DataField {...{ ppdu, picture: plot?.picture, hasFrames }} />;
});

function BuildButton({ config }: { config?: object | null }) {
  return (
    <button
      className="button"
      disabled={!config}
      title={
        config === null
          ? 'The lab sends only non-HT, EHT and UHR PPDUs whose SIG fields are all known, and no 1x LTF'
          : 'Set the controls to send this PPDU again'
      }
      onClick={() => openIn('preamble')}
    >
      Build this PPDU
    </button>
  );
}

export default function Recording(props: RecordingProps) {
  const whole = useWhole<Inspected>(props);
  const isPending = isOutline(props);
  // The SIG fields of a PPDU do not change, and with its payload more is known of them.
  const { result, plot } = whole?.plot.shown === props.plot.shown ? whole : props;
  const { shown, picture } = plot;
  const ppdu = (whole?.result ?? result).ppdus[shown];
  return (
    <>
      <Figures figures={figuresOf(props, whole)} />
      <PpduList
        result={whole?.result ?? result}
        plot={plot}
        tools={
          ppdu && (
            <>
              <BuildButton config={isPending ? undefined : whole?.plot.config} />
              {!isPending && <OpenIn of={`PPDU ${shown + 1}`} />}
            </>
          )
        }
      />
      {picture && (
        <>
          <IsPending value={isPending}>
            <Payloads result={whole?.result} plot={whole?.plot} />
          </IsPending>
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
