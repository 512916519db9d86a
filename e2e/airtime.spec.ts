import { readFile } from 'node:fs/promises';
import { csvParseRows } from 'd3-dsv';
import { indices } from '../src/engine/core/collections';
import { ack, dataFrame, packet, rate, vht } from '../src/testing/airtime';
import { pcapOf } from '../src/testing/captures';
import { expect, test } from './app';

/** In each 2 ms, data of 944 µs and an Ack of 44 µs. */
function exchanges(count: number) {
  const pair = [packet(0, dataFrame(690), rate(6)), packet(960, ack(1), rate(6))];
  return pcapOf(
    indices(count).flatMap((n) => pair.map(({ bytes, timeNs }) => ({ bytes, timeNs: timeNs + 2e6 * n }))),
  );
}

test('the timeline of a capture follows the list and the filter, picks frames and exports', async ({
  app,
  page,
}) => {
  await app.goto('capture');
  await app.openFile('two.pcap', exchanges(2));
  const [panel, canvas] = [app.panel('Airtime'), app.canvas('Airtime')];
  await expect(panel).toContainText('65.8% of 3 ms: 4 PPDUs.');

  const { width = 0 } = (await canvas.boundingBox()) ?? {};
  await canvas.click({ position: { x: 0.85 * width, y: 8 } });
  await expect(app.figure('Frame 3')).toHaveText('QoS Data');
  await app.button('Zoom to the frame').click();
  await expect.poll(() => Number(app.inAddress('view.zoom.airtime')?.split(',')[0])).toBeGreaterThan(1800);
  await app.type('Frame', '1');
  await expect(panel).toContainText('Frame 1: 944 µs');
  await expect.poll(() => Number(app.inAddress('view.zoom.airtime')?.split(',')[0])).toBeLessThan(0);

  await app.type('Filter', 'ack');
  await expect(panel).toContainText('2 PPDUs.');
  await panel.getByRole('button', { name: /^Export / }).click();
  const [download] = await Promise.all([page.waitForEvent('download'), app.button('CSV', panel).click()]);
  const [, , second] = csvParseRows(await readFile(await download.path(), 'utf8'));
  expect(second.slice(0, 6)).toEqual(['2960', '44', '4', '1', 'Ack', '02:00:00:00:00:02']);
});

test("a radio header's fields have their title and no editor, and the timeline folds away", async ({
  app,
}) => {
  await app.goto('capture');
  await app.openFile('a.pcap', pcapOf([packet(0, dataFrame(100), vht({ mcs1: 7 }))]));
  const panel = app.panel('VHT fields from radiotap');
  await expect(panel).toContainText('1 stream');
  await expect(app.button('Edit', panel)).toHaveCount(0);
  await app.button('Hide', app.panel('Airtime')).click();
  await expect(app.canvas('Airtime')).toHaveCount(0);
  await app.button('Show', app.panel('Airtime')).click();
  await expect(app.canvas('Airtime')).toBeVisible();
});

test('a long capture says which frames are drawn, and goes on to the next', async ({ app }) => {
  await app.goto('capture');
  await app.openFile('long.pcap', exchanges(10_010));
  await expect(app.panel('Airtime')).toContainText('Only frames 1 to 20,000');
  await app.button('Later frames').click();
  await expect(app.panel('Airtime')).toContainText('Only frames 20,001 to 20,020');
  await expect(app.figure('Frame 20001')).toBeVisible();
});
