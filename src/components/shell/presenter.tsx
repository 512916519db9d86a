import { useEffect, useState } from 'react';
import { clamp } from '../../engine/core/collections';
import type { Lab } from '../../engine/core/lab';
import { load, setView, stepView } from '../../state/actions';

import { useViewValue } from '../../state/selection';
import { useStore } from '../../state/store';
import { IconButton } from './icon';
import { usePreset } from './presets';
import { useArrowKeys } from './use-arrow-keys';
import { useFilledWindow } from './use-filled-window';

const panels = () => [...document.querySelectorAll<HTMLElement>('.stage .panel:not(.comparison)')];

/** One view at a time, in large type. Left and right go through the views, up and down through the presets. */
export default function Presenter({ lab }: { lab: Lab }) {
  const preset = usePreset(lab);
  const isLesson = useViewValue('lesson') !== undefined;
  const [place, setPlace] = useState({ at: 0, of: 0 });
  const hasControls = useViewValue('controls') !== undefined;
  useFilledWindow(place, hasControls);

  // Which views there are is up to the lab, and changes with its config.
  useEffect(() => {
    const count = () => {
      const all = panels();
      const at = all.findIndex((panel) => panel.dataset.focus);
      if (at < 0 && all.length && !useStore.getState().views[lab.id].lesson)
        setView({ panel: all[0].ariaLabel ?? undefined });
      setPlace((was) => (was.at === at && was.of === all.length ? was : { at, of: all.length }));
    };
    const observer = new MutationObserver(count);
    observer.observe(document.querySelector('main') as Node, {
      subtree: true,
      childList: true,
      attributeFilter: ['data-focus'],
    });
    count();
    return () => observer.disconnect();
  }, [lab]);

  const turn = (by: number) =>
    setView({ panel: panels()[clamp(place.at + by, 0, place.of - 1)]?.ariaLabel ?? undefined });
  const vary = (by: number) =>
    load(lab.id, lab.presets[clamp(preset + by, 0, lab.presets.length - 1)].config);
  const leave = () =>
    stepView({ mode: undefined, controls: undefined, ...(!isLesson && { panel: undefined }) });
  useArrowKeys({
    Escape: leave,
    ...(!isLesson && {
      ArrowLeft: () => turn(-1),
      ArrowRight: () => turn(1),
      ArrowUp: () => vary(-1),
      ArrowDown: () => vary(1),
    }),
  });

  return (
    <header className="toolbar presenter">
      <h1>{lab.title}</h1>
      {!isLesson && <span className="muted">{lab.presets[preset]?.title}</span>}
      <div className="row actions">
        {!isLesson && (
          <>
            <kbd>← → views, ↑ ↓ presets</kbd>
            <IconButton
              icon="back"
              label="The view before"
              disabled={place.at <= 0}
              onClick={() => turn(-1)}
            />
            <span role="status">
              {place.at + 1} / {place.of}
            </span>
            <IconButton
              icon="forward"
              label="The next view"
              disabled={place.at >= place.of - 1}
              onClick={() => turn(1)}
            />
          </>
        )}
        <button
          className="button quiet"
          aria-pressed={hasControls}
          onClick={() => setView({ controls: hasControls ? undefined : 'shown' })}
        >
          Settings
        </button>
        <IconButton icon="close" label="End the presentation" onClick={leave} />
      </div>
    </header>
  );
}
