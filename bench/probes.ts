import type { Page } from '@playwright/test';

interface Probes {
  longTasksMs: number[];
}

declare global {
  interface Window {
    probes: Probes;
  }
}

/**
 * Times each key press, from the event's own timestamp to the end of the first frame that is rendered after
 * `main` has gone from busy to ready. The time goes to the console, because asking the page for it would take
 * main-thread time inside the next measurement. Also notes every main-thread task over 50 ms.
 */
export const installProbes = (page: Page) =>
  page.evaluate(() => {
    const probes: Probes = (window.probes = { longTasksMs: [] });
    const main = document.querySelector('main') as HTMLElement;
    let pressedMs: number | undefined;
    addEventListener('keydown', (event) => (pressedMs = event.timeStamp), { capture: true });

    new MutationObserver(() => {
      const startMs = pressedMs;
      if (main.dataset.state !== 'ready' || startMs === undefined) return;
      pressedMs = undefined;
      // A message posted from an animation frame arrives once that frame's style, layout and paint are done.
      requestAnimationFrame(() => {
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => console.debug(performance.now() - startMs);
        port2.postMessage(null);
      });
    }).observe(main, { attributeFilter: ['data-state'] });

    new PerformanceObserver((list) =>
      probes.longTasksMs.push(...list.getEntries().map((task) => task.duration)),
    ).observe({ type: 'longtask' });
  });

export const readProbes = (page: Page) => page.evaluate(() => window.probes);

export const percentile = (values: number[], share: number) =>
  values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];
