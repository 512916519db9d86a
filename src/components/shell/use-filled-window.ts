import { useLayoutEffect } from 'react';
import { clamp } from '../../engine/core/collections';
import { useExtraHeight, useMagnification } from '../../state/magnification';
import { untilPointerRests } from '../../state/pointer';
import { whileBusy } from '../../state/store';

/** What a presentation shows at least, before it is magnified. */
const SLIDE = { width: 900, height: 560 };

/** On a low screen, such as a projector's 720 lines, a tall view may shrink a little. */
const MIN_MAGNIFICATION = 0.9;

const GAP_PX = 10;
const MAX_EXTRA_PX = 420;

const shown = (selector: string, within: Element) =>
  [...within.querySelectorAll<HTMLElement>(selector)].filter((one) => one.offsetHeight > 0);

/** The panel itself fills the window, whatever is in it. */
function contentOf(block: HTMLElement): number {
  if (!block.matches('.panel')) return block.offsetHeight;
  block.style.flexGrow = '0';
  const { offsetHeight } = block;
  block.style.flexGrow = '';
  return offsetHeight;
}

/** A tall view is magnified less, so that all of it shows. The plots of a low one grow into the room that is left. */
function fit(stage: HTMLElement): void {
  const plots = shown('[data-stretches]', stage);
  const rows = new Set(plots.map((plot) => Math.round(plot.getBoundingClientRect().top))).size;
  const grown = rows * Number(plots[0]?.dataset.stretches ?? 0);
  const content =
    shown('.panel, .figures, .bar', stage).reduce((all, one) => all + contentOf(one) + GAP_PX, GAP_PX) -
    grown;
  const around = (stage.closest<HTMLElement>('.app')?.offsetHeight ?? 0) - stage.offsetHeight;
  const beside = document.querySelector<HTMLElement>('main > .controls')?.offsetWidth ?? 0;
  const widest = Math.min(innerWidth / (SLIDE.width + beside), innerHeight / SLIDE.height);
  const least = widest < 1 ? 1 : Math.max(MIN_MAGNIFICATION, 0.7 * widest);
  const magnification = Math.max(least, Math.min(widest, innerHeight / (content + around)));
  const spare = innerHeight / magnification - around - content;
  useMagnification.setState(magnification, true);
  useExtraHeight.setState(rows && clamp(Math.floor(spare / rows), 0, MAX_EXTRA_PX), true);
}

/** Text wraps anew at each magnification, so a fit can call for another. This many in a row end it. */
const MAX_FITS = 6;

/** `slide` changes with what is shown. */
export function useFilledWindow(slide: unknown, hasControls: boolean): void {
  useLayoutEffect(() => {
    const stage = document.querySelector<HTMLElement>('.stage');
    if (!stage) return;
    let run = { fits: 0, lastMs: 0 };
    let isStale = false;
    let isWaiting = false;
    const again = async () => {
      // All that changes under one drag is one fit.
      if (isWaiting) return;
      isWaiting = true;
      await untilPointerRests(whileBusy);
      isWaiting = false;
      run = { fits: Date.now() - run.lastMs < 1000 ? run.fits + 1 : 1, lastMs: Date.now() };
      if (!isStale && run.fits <= MAX_FITS) fit(stage);
    };
    fit(stage);
    const observer = new ResizeObserver(() => void again());
    for (const one of [stage, ...shown('.panel, .panel > *, .figures', stage)]) observer.observe(one);
    const onResize = () => fit(stage);
    addEventListener('resize', onResize);
    return () => {
      isStale = true;
      observer.disconnect();
      removeEventListener('resize', onResize);
    };
  }, [slide, hasControls]);
  useLayoutEffect(
    () => () => {
      useMagnification.setState(1, true);
      useExtraHeight.setState(0, true);
    },
    [],
  );
}
