import type { Browser, Page } from '@playwright/test';

/** The heaps of the page and of its first worker, if it has one, with their array buffers, after a collection. */
export async function heapsMb(browser: Browser, page: Page): Promise<number[]> {
  const root = await browser.newBrowserCDPSession();
  const { targetInfos } = await root.send('Target.getTargets');
  const urls = [
    page.url().split('#')[0],
    ...page
      .workers()
      .slice(0, 1)
      .map((worker) => worker.url()),
  ];
  const sizes: number[] = [];
  let lastId = 0;
  for (const url of urls) {
    const { targetId = '' } = targetInfos.find((target) => target.url.split('#')[0] === url) ?? {};
    const { sessionId } = await root.send('Target.attachToTarget', { targetId });
    const ask = (method: string) =>
      new Promise<{ usedSize: number; backingStorageSize: number }>((resolve) => {
        const id = ++lastId;
        root.on(
          'Target.receivedMessageFromTarget',
          ({ message }) => JSON.parse(message).id === id && resolve(JSON.parse(message).result),
        );
        void root.send('Target.sendMessageToTarget', { sessionId, message: JSON.stringify({ id, method }) });
      });
    await ask('HeapProfiler.collectGarbage');
    const { usedSize, backingStorageSize } = await ask('Runtime.getHeapUsage');
    sizes.push((usedSize + backingStorageSize) / 1e6);
  }
  await root.detach();
  return sizes;
}
