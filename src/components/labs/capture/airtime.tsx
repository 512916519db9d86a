import { useEffect, useState, type ComponentType } from 'react';
import type { CaptureTimeline } from '../../../engine/wifi/labs/capture/airtime/timeline';
import { captureTimeline } from '../../../state/capture';
import { afterPaint } from '../../../state/frames';
import { useViewValue } from '../../../state/selection';
import { useStore, whileBusy } from '../../../state/store';
import { Panel } from '../../views/panel';
import './airtime.css';
import type { AirtimeProps } from './airtime-panel';
import { FoldButton, useIsFolded } from './fold';
import type { Props } from './view';

interface Loaded {
  timeline: CaptureTimeline;
  AirtimePanel: ComponentType<AirtimeProps>;
}

/** The timeline and its code come after the rest of the lab. It is asked for again only when the frame leaves it. */
function Unfolded(props: Props) {
  const { filter } = props.config;
  const { position } = props.plot;
  const file = useStore((state) => state.shown?.file);
  const mark = useViewValue('mark');
  const [loaded, setLoaded] = useState<Loaded | string>();
  const [anchor, setAnchor] = useState(position);
  const stretch = typeof loaded === 'object' ? loaded.timeline.stretch : undefined;
  const holds = (at: number) =>
    stretch && at >= stretch.firstPosition && at < stretch.firstPosition + stretch.frames;
  if (anchor !== position && !(holds(anchor) && holds(position))) setAnchor(position);

  useEffect(() => {
    let isStale = false;
    const ask = () => Promise.all([captureTimeline(filter, anchor, mark), import('./airtime-panel')]);
    const done = afterPaint()
      .then(ask)
      .then(
        ([timeline, { AirtimePanel }]) => isStale || setLoaded({ timeline, AirtimePanel }),
        () => isStale || setLoaded('The airtime could not be worked out.'),
      );
    void whileBusy(done);
    return () => void (isStale = true);
  }, [filter, anchor, mark, file]);

  if (typeof loaded === 'object') return <loaded.AirtimePanel {...props} timeline={loaded.timeline} />;
  return (
    <Panel title="Airtime" hint={loaded} className="airtime waiting">
      {null}
    </Panel>
  );
}

export function Airtime(props: Props) {
  if (!useIsFolded('airtime')) return <Unfolded {...props} />;
  return (
    <Panel title="Airtime" tools={<FoldButton panel="airtime" />}>
      {null}
    </Panel>
  );
}
