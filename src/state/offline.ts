import { useStore } from './store';

/**
 * Keeps the app for use without a network. A new release waits until the user takes it, since an open page may still
 * need the files of its own.
 */
export async function startOffline(): Promise<void> {
  // The service worker is missing on plain HTTP and in private windows, and the app works without it.
  const registration = await navigator.serviceWorker?.register('./sw.js').catch(() => undefined);
  const offer = () => {
    const { waiting } = registration ?? {};
    if (!waiting || !navigator.serviceWorker.controller) return;
    const act = () => {
      navigator.serviceWorker.addEventListener('controllerchange', () => location.reload());
      waiting.postMessage({ type: 'SKIP_WAITING' });
    };
    useStore.setState({ update: act });
  };
  offer();
  registration?.addEventListener('updatefound', () =>
    registration.installing?.addEventListener('statechange', offer),
  );
}
