import type { Locator } from '@playwright/test';
import type { App } from '../e2e/app';
import { encode } from '../src/engine/bits/encode';
import { indices } from '../src/engine/core/collections';
import type { Config } from '../src/engine/core/param';
import { CIR_REPORT } from '../src/engine/uwb/cir/formats';

export interface Scenario {
  lab: string;
  /** Settings that turn the lab to another of its studies. */
  study?: Config;
  /** The config at which the lab has the most to compute and draw. A lab whose largest run takes seconds has none. */
  largest?: Config;
  /** The control to work, and two keys that move it there and back. */
  control(app: App): Locator;
  keys: [string, string];
  /** What to drag over. Plots are zoomed in first, so that the drag pans them. */
  drags(app: App): Locator[];
}

const radio = (name: string) => (app: App) =>
  app.page.getByRole('radiogroup', { name, exact: true }).getByRole('radio', { checked: true });
const slider = (name: string) => (app: App) => app.page.getByRole('slider', { name, exact: true });
const track = (app: App, key: string) => app.page.locator(`[data-key="${key}"] .track`);

const chain = { i: indices(256), q: indices(256) };
const largestReport = encode(CIR_REPORT, {
  antennasMinus1: 3,
  bitmapLength: 3,
  bitmap: '1'.repeat(256),
  segments: indices(4).map(() => ({ antennas: indices(4).map(() => chain) })),
});

export const SCENARIOS: Scenario[] = [
  {
    lab: 'uwb-packet',
    largest: { format: 1, psr: 256, sfd: 4, ssr: 512, segments: 4, rateMbps: 1.95, payloadOctets: 4095 },
    control: radio('SSR'),
    keys: ['ArrowLeft', 'ArrowRight'],
    drags: (app) => [app.canvas('Timeline'), track(app, 'payloadOctets')],
  },
  {
    lab: 'uwb-cir',
    largest: {
      antennas: 4,
      segments: 4,
      bitmapLength: 256,
      subWindow: 128,
      ssr: 512,
      codeIndex: 9,
      paths: indices(32).map((n) => ({ delayNs: 20 + 7 * n, gainDb: -n })),
    },
    control: slider('SNR'),
    keys: ['ArrowLeft', 'ArrowRight'],
    drags: (app) => [app.canvas('CIR and window'), track(app, 'snrDb')],
  },
  {
    lab: 'uwb-pulse',
    largest: {
      shape: 'imported',
      sampleNs: 0.01,
      echo: 0.1,
      samples: indices(4000)
        .map((n) => Math.exp(-(((n - 2000) / 130) ** 2)).toFixed(4))
        .join(' '),
    },
    control: slider('Stretch'),
    keys: ['ArrowLeft', 'ArrowRight'],
    drags: (app) => [track(app, 'stretch')],
  },
  {
    lab: 'uwb-link',
    control: slider('SNR'),
    keys: ['ArrowLeft', 'ArrowRight'],
    drags: (app) => [app.canvas('Received samples'), track(app, 'snrDb')],
  },
  {
    lab: 'uwb-room',
    control: slider('SNR at 1 m'),
    keys: ['ArrowLeft', 'ArrowRight'],
    drags: (app) => [track(app, 'snrDb')],
  },
  {
    lab: 'uwb-session',
    largest: {
      scenario: 'relayed',
      relays: 3,
      blocks: 6,
      wanted: 8,
      slotsPerRound: 12,
      responders: indices(8).map(() => ({})),
    },
    control: radio('Takes suggestions'),
    keys: ['ArrowLeft', 'ArrowRight'],
    drags: (app) => [track(app, 'blocks')],
  },
  {
    lab: 'uwb-stitching',
    largest: { baseChannel: 6, grid: 1, transmissions: 16, bitmapLength: 256, antennas: 4 },
    control: slider('Transmissions'),
    keys: ['ArrowLeft', 'ArrowRight'],
    drags: (app) => [app.canvas('Channel plan'), track(app, 'transmissions')],
  },
  {
    lab: 'edmg',
    largest: { stations: 8, bonding: 4, trnP: 2, trnUnits: 255, sequenceLength: 256 },
    control: radio('Stations'),
    keys: ['ArrowLeft', 'ArrowRight'],
    drags: (app) => [app.canvas('Timeline'), track(app, 'trnUnits')],
  },
  {
    lab: 'edmg-room',
    control: slider('SNR at 1 m'),
    keys: ['ArrowLeft', 'ArrowRight'],
    drags: (app) => [track(app, 'snrDb')],
  },
  {
    lab: 'preamble',
    largest: {
      ppdu: 'ofdma',
      bandwidth: 320,
      sigMcs: 3,
      giLtf: 3,
      users: indices(32).map((n) => ({ staId: n + 1, size: '106', index: n + 1 })),
    },
    control: slider('SNR'),
    keys: ['ArrowLeft', 'ArrowRight'],
    drags: (app) => [app.canvas('Timeline'), track(app, 'snrDb')],
  },
  {
    lab: 'elr',
    largest: { payloadOctets: 1100 },
    control: slider('SNR'),
    keys: ['ArrowLeft', 'ArrowRight'],
    drags: (app) => [app.canvas('Timeline'), track(app, 'snrDb')],
  },
  {
    lab: 'dru',
    largest: {
      bandwidth: 320,
      users: indices(144).map((n) => ({
        type: 'rru',
        block: n % 4,
        size: 26,
        index: (n >> 2) + (n < 72 ? 1 : 2),
      })),
    },
    control: (app) => app.button('Puncture channel 1'),
    keys: ['Enter', 'Enter'],
    drags: (app) => [app.canvas('Tone map'), track(app, 'psdLimitDbmPerMhz')],
  },
  {
    lab: 'dru',
    study: { study: 'uplink' },
    control: slider('SNR'),
    keys: ['ArrowLeft', 'ArrowRight'],
    drags: (app) => [track(app, 'snrDb')],
  },
  {
    lab: 'ldpc',
    largest: { iterations: 100, traceEbn0Db: 0 },
    control: slider('Eb/N0 of one codeword'),
    keys: ['ArrowLeft', 'ArrowRight'],
    drags: (app) => [track(app, 'traceEbn0Db')],
  },
  {
    lab: 'link',
    control: radio('Guard interval'),
    keys: ['ArrowRight', 'ArrowLeft'],
    drags: () => [],
  },
  {
    lab: 'mac',
    control: slider('Switching delay'),
    keys: ['ArrowRight', 'ArrowLeft'],
    drags: (app) => [app.canvas('Timeline').first(), track(app, 'npcaDelayUs')],
  },
  {
    lab: 'capture',
    control: (app) => app.page.getByRole('group', { name: 'List of frames' }),
    keys: ['ArrowDown', 'ArrowUp'],
    drags: () => [],
  },
  {
    lab: 'sig',
    largest: { format: 'cir-report', input: largestReport.bits },
    control: (app) => app.page.getByRole('button', { name: /^Flip B9,/ }),
    keys: ['Enter', 'Enter'],
    drags: () => [],
  },
];
