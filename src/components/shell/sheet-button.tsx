import { useEffect } from 'react';
import { useStore } from '../../state/store';
import { useSheet } from './commands';

const MARGIN_PX = 4;

/** Brings the picture that the user was looking at, or else the first, into the part of the screen above the sheet. */
function showPicture(): void {
  const room = document.querySelector('main > .controls')?.getBoundingClientRect().top ?? 0;
  const panel = [...document.querySelectorAll('.stage .panel')].find(
    (one) => one.getBoundingClientRect().bottom > room / 2,
  );
  if (!panel) return;
  const { top } = panel.getBoundingClientRect();
  const picture = (panel.querySelector('.plot, svg[role]') ?? panel).getBoundingClientRect();
  // Its heading shows too, if there is room for both.
  scrollBy(0, Math.min(Math.max(top, picture.bottom - room), picture.top) - MARGIN_PX);
}

/** On a phone the controls are a sheet over the foot of the screen, so that the picture stays in sight. */
export function SheetButton({ hasView }: { hasView: boolean }) {
  const isOpen = useSheet();
  const isDrawn = useStore(({ shown, lab }) => shown?.lab === lab) && hasView;
  useEffect(() => {
    if (isOpen && isDrawn && matchMedia('(width < 800px)').matches) showPicture();
  }, [isOpen, isDrawn]);
  return (
    <button
      className="button primary sheet-button"
      aria-expanded={isOpen}
      onClick={() => useSheet.setState(!isOpen, true)}
    >
      {isOpen ? 'Hide settings' : 'Settings'}
    </button>
  );
}
