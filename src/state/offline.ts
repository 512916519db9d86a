import { useStore } from './store';

/** Missing on plain HTTP and in private windows, and the app works without it. */
const workers = navigator.serviceWorker as ServiceWorkerContainer | undefined;
let registration: ServiceWorkerRegistration | undefined;

/** Reloads this tab only. The release may be waiting, or another tab may have taken it already. */
function update(): void {
  const waiting = registration?.waiting;
  if (!waiting) return location.reload();
  waiting.addEventListener('statechange', () => location.reload(), { once: true });
  waiting.postMessage({ type: 'SKIP_WAITING' });
}

/** Whether a reload would bring other files than this page's. Their names change with their content. */
async function isReplaced(): Promise<boolean> {
  const html = await fetch('./index.html', { cache: 'no-store' }).then(
    (response) => (response.ok ? response.text() : ''),
    () => '',
  );
  return (html.match(/assets\/[^"]+/g) ?? []).some((name) => !document.head.innerHTML.includes(name));
}

async function offerIfOutdated(): Promise<void> {
  if ((registration?.waiting && workers?.controller) || (await isReplaced())) useStore.setState({ update });
}

function watchInstalling(): void {
  const worker = registration?.installing;
  worker?.addEventListener('statechange', () => {
    if (worker.state === 'installed' && workers?.controller) useStore.setState({ update });
  });
}

/** Keeps the app for use without a network, and offers a newer release. No tab reloads unless its user says so. */
export async function startOffline(): Promise<void> {
  // A part that does not load may have left the host with its release.
  addEventListener('vite:preloadError', offerIfOutdated);
  useStore.subscribe(({ failed, notice }, before) => {
    if ((failed && !before.failed) || (notice?.severity === 'error' && notice !== before.notice))
      void offerIfOutdated();
  });
  workers?.addEventListener('controllerchange', offerIfOutdated);

  registration = await workers?.register('./sw.js').catch(() => undefined);
  registration?.addEventListener('updatefound', watchInstalling);
  watchInstalling();
  if (!workers?.controller) return;
  workers.controller.postMessage({ type: 'STARTED', script: import.meta.url });
  await offerIfOutdated();
}
