import { useContext, useEffect, useState } from 'react';
import type { Decoded } from '../../../engine/bits/format';
import { countOf, lowestOf, spanOf } from '../../../engine/mac/core/units';
import { labelledSays } from '../../../engine/mac/lab/labels';
import { useCarried } from '../../../state/carried';
import { macFrameBits } from '../../../state/words';
import { OpenIn } from '../../carry/lab-menu';
import { IsPinned } from '../../compare/twins';
import { Inspect } from '../../views/inspect';
import { fixed } from '../../views/units';
import { WordPanel } from '../../views/word/word-panel';
import type { MacEvent } from './events';

function EventInspector({ event }: { event: MacEvent }) {
  const { name, why, lane, to, start, end, channels, navUs, says, isFrame, isLost } = event;
  const facts = {
    [isFrame ? 'From' : 'At']: lane.name,
    To: isFrame ? to.map((one) => one.name).join(', ') || 'All' : undefined,
    Starts: `${fixed(start)} µs`,
    Lasts: end > start ? `${fixed(end - start)} µs` : undefined,
    On: isFrame
      ? `${20 * countOf(spanOf(channels))} MHz from channel ${lowestOf(spanOf(channels))}`
      : undefined,
    'Duration field': isFrame ? `${fixed(navUs)} µs` : undefined,
    Outcome: isLost ? 'Not all of it arrived' : undefined,
    ...labelledSays(says),
  };
  return (
    <Inspect title={name} text={why} facts={facts} citation={event}>
      {isFrame && <OpenIn of={`this ${name} frame`} />}
    </Inspect>
  );
}

/** The worker encodes a frame when it is opened, and other labs can then take it. */
function FrameBits({ event }: { event: MacEvent }) {
  const { name, lane, to, channels, navUs, says, sent, start, end, isCutOff } = event;
  const asked = JSON.stringify({
    name,
    from: lane.device + 1,
    to: to.map(({ device }) => device + 1),
    isFromAp: lane.isAp,
    channels,
    navUs,
    says,
    sent,
    durationUs: isCutOff ? undefined : end - start,
  });
  const isPinned = useContext(IsPinned);
  useEffect(() => {
    if (isPinned) return;
    useCarried.setState({ frame: JSON.parse(asked) });
    return () => useCarried.setState({ frame: undefined });
  }, [asked, isPinned]);
  const [known, setKnown] = useState<{ asked: string; word?: Decoded }>();
  useEffect(() => {
    let isStale = false;
    void macFrameBits(JSON.parse(asked)).then((word) => isStale || setKnown({ asked, word }));
    return () => void (isStale = true);
  }, [asked]);
  if (known?.asked !== asked) return null;
  if (!known.word)
    return (
      <p className="bar muted">
        The bits of this {name} frame are not modelled. Its parameters are in the inspector.
      </p>
    );
  return (
    <WordPanel
      name="bits"
      title={`${name} from ${lane.name}`}
      word={known.word}
      fields={known.word.fields.filter(({ path }) => path !== 'padding')}
    />
  );
}

export default function OpenEvent({ event, isInspected }: { event: MacEvent; isInspected: boolean }) {
  return (
    <>
      {isInspected && <EventInspector event={event} />}
      {event.isFrame && <FrameBits event={event} />}
    </>
  );
}
