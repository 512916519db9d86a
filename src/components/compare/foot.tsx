import { useLayoutEffect, useRef, useState } from 'react';
import { statementsOf } from '../views/export/hint';
import { Terms } from '../views/terms';
import { showCopies, type Copied } from './copies';
import type { FootProps } from './twins';

const WATCHED = { subtree: true, childList: true, characterData: true, attributeFilter: ['data-both'] };

/** Under B's content in a panel: what A has there that no view draws by itself, or that the panel shows B only. */
export function Foot({ title, hint, assumption, twin, isPartial }: FootProps) {
  const foot = useRef<HTMLDivElement>(null);
  const slot = useRef<HTMLDivElement>(null);
  const [{ paired, alone, same }, setCopied] = useState<Copied>({ paired: 0, alone: 0, same: 0 });
  useLayoutEffect(() => {
    const [b, own, into] = [foot.current?.parentElement, foot.current, slot.current];
    if (!b || !own || !into) return;
    const a = isPartial ? null : (twin?.content.current ?? null);
    // Views within either side render without their panel.
    const observer = new MutationObserver(
      (records) => records.some(({ target }) => !own.contains(target)) && update(),
    );
    const update = () => {
      const copied = showCopies(a, b, into);
      setCopied((last) => (JSON.stringify(last) === JSON.stringify(copied) ? last : copied));
      observer.takeRecords();
    };
    update();
    for (const side of [a, b]) if (side) observer.observe(side, WATCHED);
    return () => observer.disconnect();
  }, [twin, isPartial]);
  useLayoutEffect(() => {
    const b = foot.current?.parentElement;
    return () => b?.querySelectorAll('.side-caption').forEach((caption) => caption.remove());
  }, []);

  const saysOther = statementsOf(twin?.hint) !== statementsOf(hint) && statementsOf(twin?.hint);
  const said = [
    twin?.title !== title && twin?.title,
    saysOther,
    !assumption && twin?.assumption && 'It is assumed',
    same > 0 &&
      (same === paired && !saysOther
        ? 'The same'
        : same > 1
          ? `${same} tables are the same`
          : 'Its table is the same'),
  ].flatMap((text) => (text ? text.replace(/\.?$/, '.') : []));
  const lacks = paired ? alone > 0 && 'Partly B only' : (alone > 0 || !twin) && 'B only';
  return (
    <div ref={foot} className="pinned-foot">
      <div ref={slot} className="copies" />
      {said.length > 0 && (
        <p className={saysOther ? 'says-of-a' : undefined}>
          <b className="badge">A</b> <Terms text={said.join(' ')} />
        </p>
      )}
      {lacks && (
        <p className="b-only">
          <b>{lacks}.</b> <span className="to-swap">Swap to see A.</span>
        </p>
      )}
    </div>
  );
}
