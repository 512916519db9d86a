import type { Page } from '@playwright/test';

/** Times from a key press. */
export interface Change {
  /** To the end of the first frame in which the views are of the new config, whole or as an outline. */
  firstMs?: number;
  /** To the end of the first frame after `data-state` is back at `ready`. */
  wholeMs?: number;
  /** To the end of the first frame with a progress bar and its Cancel button. */
  progressMs?: number;
}

interface Probes {
  longTasksMs: number[];
  change: Change;
}

declare global {
  interface Window {
    probes: Probes;
  }
}

/**
 * Times each key press from the event's own timestamp, and notes every main-thread task over 50 ms. A whole change goes
 * to the console, because asking the page for it would take main-thread time inside the measurement.
 */
export const installProbes = (page: Page) =>
  page.evaluate(() => {
    const probes: Probes = (window.probes = { longTasksMs: [], change: {} });
    const main = document.querySelector('main') as HTMLElement;
    const stage = main.querySelector('.stage') as HTMLElement;

    // React keeps the committed props on the element, so any release tells which config its views are of.
    type Props = { children: { props?: { config?: object } }[] };
    const propsKey = Object.keys(stage).find((key) => key.startsWith('__reactProps')) as keyof HTMLElement;
    const drawnConfig = () => (stage[propsKey] as unknown as Props).children.at(-1)?.props?.config;

    let press: { atMs: number; before?: object; seen: Set<keyof Change> } | undefined;
    addEventListener(
      'keydown',
      ({ timeStamp }) => {
        press = { atMs: timeStamp, before: drawnConfig(), seen: new Set() };
        probes.change = {};
      },
      { capture: true },
    );

    function note(name: keyof Change): void {
      if (!press || press.seen.has(name)) return;
      press.seen.add(name);
      const [{ atMs }, { change }] = [press, probes];
      const report = () => {
        change[name] = performance.now() - atMs;
        if (name === 'wholeMs') console.debug(JSON.stringify(change));
      };
      // A task posted from an animation frame runs once that frame's style, layout and paint are done.
      requestAnimationFrame(() => void scheduler.postTask(report, { priority: 'user-blocking' }));
    }

    const bars = document.getElementsByTagName('progress');
    function look(): void {
      if (!press || press.seen.has('wholeMs')) return;
      if (drawnConfig() !== press.before) note('firstMs');
      const isSlow = performance.now() - press.atMs > 100;
      if (isSlow && [...bars].some((bar) => bar.nextElementSibling?.textContent === 'Cancel'))
        note('progressMs');
      if (press.seen.has('firstMs') && main.dataset.state === 'ready') note('wholeMs');
    }
    const everything = { subtree: true, childList: true, attributes: true, characterData: true };
    new MutationObserver(look).observe(document.body, everything);
    const { clearRect } = CanvasRenderingContext2D.prototype;
    CanvasRenderingContext2D.prototype.clearRect = function (...box) {
      queueMicrotask(look);
      clearRect.apply(this, box);
    };

    new PerformanceObserver((list) =>
      probes.longTasksMs.push(...list.getEntries().map((task) => task.duration)),
    ).observe({ type: 'longtask' });
  });

export const readProbes = (page: Page) => page.evaluate(() => window.probes);

export const percentile = (values: number[], share: number) =>
  values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];
