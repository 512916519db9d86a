// These run in the page. Playwright sends each as text, so none may use anything outside itself.

export interface Shown {
  /** `place` counts among the elements that `selector` finds. A name that repeats is numbered. */
  views: { name: string; selector: string; place: number }[];
  figures: { name: string; selector: string; place: number; value: string }[];
}

/** The views and headline figures that can be seen. */
export function readShown(): Shown {
  const named = (selector: string, nameOf: (element: Element) => string | null | undefined) =>
    [...document.querySelectorAll(selector)]
      .map((element, place) => ({ element, place, label: nameOf(element) ?? '' }))
      .filter(({ element }) => element.getClientRects().length > 0)
      .map(({ element, place, label }, n, all) => {
        const earlier = all.slice(0, n).filter((one) => one.label === label).length;
        return { element, found: { name: earlier ? `${label} (${earlier + 1})` : label, selector, place } };
      });
  return {
    views: named('main .panel[aria-label]', (one) => one.getAttribute('aria-label')).map(
      ({ found }) => found,
    ),
    figures: named('main [data-figure] > .value', (one) => one.parentElement?.dataset.figure).map(
      ({ element, found }) => ({ ...found, value: element.textContent.replace(/\s+/g, ' ').trim() }),
    ),
  };
}

export interface Verdict {
  isReady?: boolean;
  refusal?: string;
  question?: string;
}

/**
 * Watches the page for a moment. A click or a new address makes it busy only a task or a frame later, and a chart
 * starts to draw after its result has come, so `ready` counts only if it lasts.
 */
export async function watchState(holdMs: number): Promise<Verdict> {
  const stateOf = () => document.querySelector('main')?.dataset.state;
  let hasHeld = stateOf() === 'ready';
  const observer = new MutationObserver(() => (hasHeld = false));
  observer.observe(document, { subtree: true, attributeFilter: ['data-state'] });
  await new Promise((resolve) => setTimeout(resolve, holdMs));
  await document.fonts.ready;
  for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
  observer.disconnect();

  const textOf = (element?: Element | null) => element?.textContent.trim();
  const alert = document.querySelector('[role=alert]');
  const refusal = textOf(alert?.querySelector(':scope.bar > span') ?? alert);
  const question = textOf(document.querySelector('.notices dialog h2'));
  if (refusal || question) return { refusal, question };
  if (stateOf() === 'error') return { refusal: 'The app is in its error state, and gives no reason.' };
  return { isReady: hasHeld && stateOf() === 'ready' };
}

/** Drops what an earlier visit left, but for the user's named configs. */
export async function forgetVisits(): Promise<void> {
  for (const storage of [localStorage, sessionStorage])
    for (const key of Object.keys(storage))
      if (/^ppdu-explorer\.(?!config\.)/.test(key)) storage.removeItem(key);
  const registration = await navigator.serviceWorker?.getRegistration();
  if (registration?.scope === new URL('./', location.href).href) await registration.unregister();
}

/** A service worker would serve an earlier release, or put its offer of a new one in the picture. */
export function refuseServiceWorker(folder: string): void {
  if (location.href.startsWith(folder) && navigator.serviceWorker)
    navigator.serviceWorker.register = () => Promise.reject(new Error('This page is under test.'));
}

/** They would leave by themselves, at some moment of a screenshot. */
export function dismissNotes(): void {
  for (const button of document.querySelectorAll<HTMLElement>(
    '.notices [data-severity=info] [aria-label=Dismiss]',
  ))
    button.click();
}

/** By how many pixels an element is taller than the pane that scrolls it. */
export function overhangOf(element: Element): number {
  for (let pane = element.parentElement; pane; pane = pane.parentElement)
    if (/auto|scroll/.test(getComputedStyle(pane).overflowY) && pane.scrollHeight > pane.clientHeight)
      return Math.ceil(element.getBoundingClientRect().height - pane.clientHeight);
  return 0;
}
