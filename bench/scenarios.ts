import type { Locator } from '@playwright/test';
import type { App } from '../e2e/app';
import { encode } from '../src/engine/bits/encode';
import { indices } from '../src/engine/core/collections';
import type { Config } from '../src/engine/core/param';
import { CIR_REPORT } from '../src/engine/uwb/cir/formats';
import { examplePackets } from '../src/engine/wifi/labs/capture/example';
import { pcapOf } from '../src/testing/captures';

export interface Settings {
  config?: Config;
  file?: { name: string; bytes(): Uint8Array };
}

export interface Scenario {
  lab: string;
  /** Tells it from the lab's first scenario. */
  name?: string;
  /** Settings that turn the lab to another of its studies. */
  study?: Config;
  /** Where the lab has the most to compute and draw. */
  largest?: Settings;
  /** The control to work, and two keys that move it there and back. */
  control(app: App): Locator;
  keys: [string, string];
  /** The presses before it turns round, so that a lab cannot get by on the last few results. */
  reach?: number;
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

const fullBand = {
  bandwidth: 320,
  users: indices(144).map((n) => ({
    type: 'rru',
    block: n % 4,
    size: 26,
    index: (n >> 2) + (n < 72 ? 1 : 2),
  })),
};

const crowdedRoom = (devices: number) => ({
  looks: 8,
  devices: indices(devices).map((n) => ({ x: 0.6 + (4.8 * n) / (devices - 1), y: 0.4, headingDeg: 90 })),
  targets: indices(4).map((n) => ({
    motion: 'walking',
    x: 1.2 + 1.2 * n,
    y: 2 + 0.5 * n,
    directionDeg: 50 * n,
  })),
  reflectors: indices(8).map((n) => ({ x: 0.5 + 0.7 * n, y: 4 })),
});

export const SCENARIOS: Scenario[] = [
  {
    lab: 'uwb-packet',
    largest: {
      config: { format: 1, psr: 256, sfd: 4, ssr: 512, segments: 4, rateMbps: 1.95, payloadOctets: 4095 },
    },
    control: radio('SSR'),
    keys: ['ArrowLeft', 'ArrowRight'],
    drags: (app) => [app.canvas('Timeline'), track(app, 'payloadOctets')],
  },
  {
    lab: 'uwb-cir',
    largest: {
      config: {
        antennas: 4,
        segments: 4,
        bitmapLength: 256,
        subWindow: 128,
        ssr: 512,
        codeIndex: 9,
        paths: indices(32).map((n) => ({ delayNs: 20 + 7 * n, gainDb: -n })),
      },
    },
    control: slider('SNR'),
    keys: ['ArrowLeft', 'ArrowRight'],
    reach: 10,
    drags: (app) => [app.canvas('CIR and window'), track(app, 'snrDb')],
  },
  {
    lab: 'uwb-pulse',
    largest: {
      config: {
        shape: 'imported',
        sampleNs: 0.01,
        echo: 0.1,
        samples: indices(4000)
          .map((n) => Math.exp(-(((n - 2000) / 130) ** 2)).toFixed(4))
          .join(' '),
      },
    },
    control: slider('Stretch'),
    keys: ['ArrowLeft', 'ArrowRight'],
    reach: 10,
    drags: (app) => [track(app, 'stretch')],
  },
  {
    lab: 'uwb-link',
    largest: {
      config: {
        psr: 256,
        ssr: 512,
        segments: 4,
        rateMbps: 1.95,
        message: 'U'.repeat(127),
        antennas: 4,
        paths: indices(8).map((n) => ({ delayNs: 10 + 7 * n, gainDb: -3 - n })),
      },
    },
    control: slider('SNR'),
    keys: ['ArrowLeft', 'ArrowRight'],
    reach: 10,
    drags: (app) => [app.canvas('Received samples'), track(app, 'snrDb')],
  },
  {
    lab: 'uwb-room',
    largest: {
      config: {
        ...crowdedRoom(5),
        antennas: 4,
        bitmapLength: 256,
        responderTaps: 256,
        frameRateHz: 400,
        ssr: 512,
        segments: 4,
      },
    },
    control: slider('SNR at 1 m'),
    keys: ['ArrowLeft', 'ArrowRight'],
    reach: 10,
    drags: (app) => [track(app, 'snrDb')],
  },
  {
    lab: 'uwb-session',
    largest: {
      config: {
        scenario: 'relayed',
        relays: 3,
        blocks: 6,
        wanted: 8,
        slotsPerRound: 12,
        responders: indices(8).map(() => ({})),
      },
    },
    control: radio('Takes suggestions'),
    keys: ['ArrowLeft', 'ArrowRight'],
    drags: (app) => [track(app, 'blocks')],
  },
  {
    lab: 'uwb-stitching',
    largest: { config: { baseChannel: 6, grid: 1, transmissions: 16, bitmapLength: 256, antennas: 4 } },
    control: slider('Transmissions'),
    keys: ['ArrowLeft', 'ArrowRight'],
    drags: (app) => [app.canvas('Channel plan'), track(app, 'transmissions')],
  },
  {
    lab: 'edmg',
    largest: { config: { stations: 8, bonding: 4, trnP: 2, trnUnits: 255, sequenceLength: 256 } },
    control: radio('Stations'),
    keys: ['ArrowLeft', 'ArrowRight'],
    drags: (app) => [app.canvas('Timeline'), track(app, 'trnUnits')],
  },
  {
    lab: 'edmg-room',
    largest: {
      config: {
        ...crowdedRoom(9),
        bonding: 4,
        elements: 32,
        ppdus: 256,
        trnUnits: 4,
        trnM: 16,
        sequenceLength: 256,
      },
    },
    control: slider('SNR at 1 m'),
    keys: ['ArrowLeft', 'ArrowRight'],
    reach: 10,
    drags: (app) => [track(app, 'snrDb')],
  },
  {
    lab: 'preamble',
    largest: {
      config: {
        ppdu: 'ofdma',
        bandwidth: 320,
        sigMcs: 3,
        giLtf: 3,
        users: indices(32).map((n) => ({ staId: n + 1, size: '106', index: n + 1 })),
      },
    },
    control: slider('SNR'),
    keys: ['ArrowLeft', 'ArrowRight'],
    reach: 10,
    drags: (app) => [app.canvas('Timeline'), track(app, 'snrDb')],
  },
  {
    lab: 'preamble',
    name: 'structure',
    control: radio('Bandwidth'),
    keys: ['ArrowLeft', 'ArrowRight'],
    drags: () => [],
  },
  {
    lab: 'elr',
    largest: { config: { payloadOctets: 1100 } },
    control: slider('SNR'),
    keys: ['ArrowLeft', 'ArrowRight'],
    reach: 10,
    drags: (app) => [app.canvas('Timeline'), track(app, 'snrDb')],
  },
  {
    lab: 'elr',
    name: 'structure',
    control: slider('Payload'),
    keys: ['ArrowRight', 'ArrowLeft'],
    reach: 10,
    drags: (app) => [track(app, 'payloadOctets')],
  },
  {
    lab: 'dru',
    largest: { config: fullBand },
    control: (app) => app.button('Puncture channel 1'),
    keys: ['Enter', 'Enter'],
    drags: (app) => [app.canvas('Tone map'), track(app, 'psdLimitDbmPerMhz')],
  },
  {
    lab: 'dru',
    name: 'uplink',
    study: { study: 'uplink' },
    largest: { config: { ...fullBand, antennas: 8 } },
    control: slider('SNR'),
    keys: ['ArrowLeft', 'ArrowRight'],
    reach: 10,
    drags: (app) => [track(app, 'snrDb')],
  },
  {
    lab: 'ldpc',
    largest: { config: { iterations: 100, traceEbn0Db: 0 } },
    control: slider('Eb/N0 of one codeword'),
    keys: ['ArrowLeft', 'ArrowRight'],
    reach: 10,
    drags: (app) => [track(app, 'traceEbn0Db')],
  },
  {
    lab: 'link',
    largest: {
      config: {
        bandwidth: 320,
        antennas: 4,
        payloadOctets: 20000,
        delaySpreadNs: 100,
        curves: indices(8).map((n) => ({ mcs: 6 + n, streams: 2 })),
        snrDb: indices(64).map((n) => 10 + n / 2),
      },
    },
    control: radio('Guard interval'),
    keys: ['ArrowRight', 'ArrowLeft'],
    drags: (app) => [track(app, 'payloadOctets')],
  },
  {
    lab: 'mac',
    largest: { config: { durationMs: 20_000, seeds: 20, traceEvents: 200_000 } },
    control: slider('Switching delay'),
    keys: ['ArrowRight', 'ArrowLeft'],
    reach: 10,
    drags: (app) => [app.canvas('Timeline').first(), track(app, 'npcaDelayUs')],
  },
  {
    lab: 'capture',
    largest: {
      file: { name: 'frames.pcap', bytes: () => pcapOf(indices(4000).flatMap(() => examplePackets())) },
    },
    control: (app) => app.page.getByRole('group', { name: 'List of frames' }),
    keys: ['ArrowDown', 'ArrowUp'],
    reach: 10,
    drags: (app) => [app.canvas('Airtime').first()],
  },
  {
    lab: 'sig',
    largest: { config: { format: 'cir-report', input: largestReport.bits } },
    control: (app) => app.page.getByRole('button', { name: /^Flip B9,/ }),
    keys: ['Enter', 'Enter'],
    drags: () => [],
  },
];
