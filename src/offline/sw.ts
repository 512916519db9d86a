import { clientsClaim } from 'workbox-core';
import { ExpirationPlugin } from 'workbox-expiration';
import { PrecacheController, PrecacheRoute, type PrecacheEntry } from 'workbox-precaching';
import { registerRoute } from 'workbox-routing';
import { CacheFirst } from 'workbox-strategies';

declare const self: ServiceWorkerGlobalScope & { __WB_MANIFEST: PrecacheEntry[] };

const release = new PrecacheController();
release.addToCacheList(self.__WB_MANIFEST);
self.addEventListener('install', release.install);
clientsClaim();

registerRoute(new PrecacheRoute(release));

// Few users need the HDF5 library, so it is kept only once it has been asked for.
registerRoute(
  /\/hdf5-[^/]*\.js$/,
  new CacheFirst({ cacheName: 'hdf5', plugins: [new ExpirationPlugin({ maxEntries: 2 })] }),
);

// An update takes over every tab. Those of an earlier release go on asking for its files, which the host no longer has.
registerRoute(
  ({ url }) => url.href.startsWith(`${self.registration.scope}assets/`),
  async ({ request }) => (await caches.match(request, { ignoreVary: true })) ?? fetch(request),
);

/** Drops the files of other releases, if the only tab is of this one and no newer one is on its way. */
async function tidy(event: ExtendableMessageEvent): Promise<void> {
  const tabs = await self.clients.matchAll({ type: 'window' });
  const { installing, waiting } = self.registration;
  if (tabs.length === 1 && release.getCacheKeyForURL(event.data.script) && !installing && !waiting)
    await release.activate(event);
}

self.addEventListener('message', (event) => {
  if (event.data?.type === 'SKIP_WAITING') void self.skipWaiting();
  if (event.data?.type === 'STARTED') event.waitUntil(tidy(event));
});
