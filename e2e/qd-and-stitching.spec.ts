import { expect, test } from './app';

type Ray = [delayNs: number, gainDb: number, azimuthDeg: number];

function qdLine(rx: number, steps: Ray[][]) {
  const table = (of: (ray: Ray) => number) => steps.map((rays) => rays.map(of));
  return JSON.stringify({
    TX: 0,
    RX: rx,
    Delay: table(([delayNs]) => delayNs * 1e-9),
    Gain: table(([, gainDb]) => gainDb),
    Phase: table(() => 0),
    AODAZ: table(([, , azimuthDeg]) => azimuthDeg),
    AODEL: table(() => 90),
  });
}

const DIRECT: Ray = [14, -80, 5];
const WALL: Ray = [25, -88, 50];

test('a Q-D file of one step shows the paths and CIRs of each responder', async ({ app }) => {
  await app.goto('edmg-room');
  await app.openFile('qdOutput.json', `${qdLine(1, [[DIRECT, WALL]])}\n${qdLine(4, [[[18, -82, 40]]])}`);
  await expect(app.figure('Paths')).toHaveText('3');
  await expect(app.panel('Paths in the file')).toContainText('25.00');
  await expect(app.panel('Findings')).toContainText('takes at least 8');
  await expect(app.panel('Range and Doppler')).toHaveCount(0);
  await app.expectAccessible();

  await app.choose('Responder', 'STA 2');
  await expect(app.panel('Paths in the file')).toContainText('1 path to node 4');
  // Of 11 beams, this is the closest to the 35° between the two responders.
  await expect(app.panel('Beam 8 in the step')).toContainText('+31°');
  await app.canvas('CIRs of the step').click({ position: { x: 150, y: 25 } });
  await expect(app.panel('Beam 10 in the step')).toBeVisible();
});

test('the player goes to each step of a short Q-D file, and an empty one says so', async ({ app }) => {
  await app.goto('edmg-room');
  await app.openFile('qdOutput.json', qdLine(1, [[DIRECT], [DIRECT, WALL], []]));
  await expect(app.figure('Paths')).toHaveText('1');
  await app.button('Step forward').click();
  await expect(app.figure('Paths')).toHaveText('2');
  await app.button('Step forward').click();
  await expect(app.panel('Findings')).toContainText('no path to responder 1 in step 2');
  await expect(app.panel('CIRs of the step')).toHaveCount(0);
});

test('a stitched report that overruns its slots is mended by its fix', async ({ app }) => {
  await app.goto('uwb-stitching?v=1&bitmapLength=128&antennas=4&reportSlots=1');
  await expect(app.figure('Time')).toHaveText(/^14(\.0+)? ms$/);
  await app.button('Give it 3 slots', app.panel('Findings')).click();
  await expect(app.figure('Time')).toHaveText(/^28(\.0+)? ms$/);
});
