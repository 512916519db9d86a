import { indices } from '../../core/collections';
import { choice, integer, real, record, toggle } from '../../core/param';
import type { Source } from '../../core/source';
import { BANDWIDTHS } from '../../wifi/spec/band';
import { motion } from '../../wifi/spec/sources';
import { ASSUMED } from '../sources';
import { FLOOR } from './floor';
import type { Settings } from './params';

export const MAX_APS = 16;
export const MAX_CLIENTS = 200;
export const MAX_FLOWS = 400;

const place = (axis: 'x' | 'y') =>
  real({
    label: axis,
    help: 'On the floor.',
    unit: 'm',
    min: 0,
    max: FLOOR[axis],
    step: 0.5,
    default: FLOOR[axis] / 2,
  });

const bandwidth = (help: string) =>
  choice({ label: 'Bandwidth', help, unit: 'MHz', options: BANDWIDTHS, default: 80 });
const uhr = toggle(
  { label: 'Wi-Fi 8', help: 'Without it, this is a legacy device of Wi-Fi 7.', default: true },
  'no/yes',
);
const numberOf = (label: string, help: string, max: number) =>
  integer({ label, help, min: 1, max, default: 1 });
export const labelled = <const T extends string>(labels: Record<T, string>) =>
  Object.entries<string>(labels).map(([value, label]) => ({ value: value as T, label }));

const channelOr = (none: string, label: string, help: string, source: Source) =>
  choice<number | null>({
    label,
    help,
    source,
    options: [{ value: null, label: none }, ...indices(16)],
    default: null,
  });

const apParams = {
  x: place('x'),
  y: place('y'),
  channel: integer({
    label: 'Primary channel',
    help: 'Of the sixteen 20 MHz channels, from 0.',
    min: 0,
    max: 15,
    default: 0,
  }),
  bandwidth: bandwidth('Of its BSS.'),
  uhr,
  punctured: channelOr(
    'None',
    'Punctured channel',
    'Its BSS never uses it. In 320 MHz the other channel of its pair goes too.',
    motion(438),
  ),
  npcaChannel: channelOr(
    'Opposite',
    'NPCA primary channel',
    'The one that it announces, in the other half of its band. By default it lies there as the primary channel does in its half.',
    motion(130),
  ),
  bssidSet: integer({
    label: 'Multiple BSSID set',
    help: 'APs with the same number share a BSS color and an NPCA primary channel. 0 is none.',
    source: motion(131),
    min: 0,
    max: 8,
    default: 0,
  }),
  answersTb: toggle(
    {
      label: 'Answers in a TB PPDU',
      help: 'Whether other APs may poll it together with others.',
      source: motion(120),
      default: true,
    },
    'no/yes',
  ),
  smd: integer({
    label: 'Mobility domain',
    help: 'Roaming is seamless between APs of one SMD. 0 is none.',
    source: motion(369),
    min: 0,
    max: 8,
    default: 1,
  }),
};

const clientParams = {
  x: place('x'),
  y: place('y'),
  ap: numberOf('AP', 'The one that it starts with, from 1.', MAX_APS),
  bandwidth: bandwidth('The most that it can use.'),
  uhr,
  streams: choice<number | null>({
    label: 'Streams',
    help: 'By default, those that all clients have.',
    options: [{ value: null, label: 'As all' }, 1, 2, 3, 4],
    default: null,
  }),
  links: choice({
    label: 'Links',
    help: 'It takes the feature of a second link. eMLSR listens on both, and uses one at a time.',
    options: labelled({ one: 'One', two: 'Two', emlsr: 'eMLSR' }),
    default: 'one',
  }),
  coexistence: choice({
    label: 'Other radio',
    help: 'Such as Bluetooth. It takes the antenna at even or random times, or jams half of the band.',
    source: ASSUMED.coexistence,
    options: labelled({ none: 'None', periodic: 'Even', random: 'Random', jammer: 'Jams' }),
    default: 'none',
  }),
  speedMps: real({
    label: 'Speed',
    help: 'Along x. A client that moves roams.',
    unit: 'm/s',
    min: -30,
    max: 30,
    step: 0.5,
    default: 0,
  }),
};

const flowParams = {
  client: numberOf('Client', 'Counted from 1.', MAX_CLIENTS),
  direction: choice({
    label: 'Direction',
    help: 'From the AP, to it, or straight to another client.',
    options: labelled({ down: 'Down', up: 'Up', peer: 'Peer' }),
    default: 'down',
  }),
  peer: numberOf('Peer', 'The client that receives it.', MAX_CLIENTS),
  ac: choice({
    label: 'Access category',
    help: 'Background, best effort, video or voice.',
    options: ['BK', 'BE', 'VI', 'VO'],
    default: 'BE',
  }),
  pattern: choice({
    label: 'Pattern',
    help: 'A saturated flow always has packets. An adaptive one finds its rate from losses and marks, as TCP does.',
    options: labelled({
      saturated: 'Saturated',
      periodic: 'Periodic',
      poisson: 'Poisson',
      adaptive: 'Adaptive',
    }),
    default: 'saturated',
  }),
  rateMbps: real({
    label: 'Rate',
    help: 'The load that it offers. A burst has at least one packet.',
    unit: 'Mb/s',
    min: 0.01,
    max: 2000,
    step: 0.1,
    default: 10,
  }),
  intervalMs: real({
    label: 'Interval',
    help: 'From burst to burst.',
    unit: 'ms',
    min: 1,
    max: 200,
    step: 0.5,
    default: 10,
  }),
  octets: integer({
    label: 'Packet',
    help: 'The payload of one MPDU.',
    unit: 'octets',
    min: 60,
    max: 5000,
    default: 1500,
  }),
  watch: toggle(
    {
      label: 'Watched',
      help: 'Latency, loss and energy are of the watched flows, or of all if none is. It changes nothing else.',
      default: false,
    },
    'no/yes',
  ),
};

export const AP = record({ label: 'AP', help: 'An access point.', params: apParams });
export const CLIENT = record({ label: 'Client', help: 'A station.', params: clientParams });
export const FLOW = record({ label: 'Flow', help: 'A stream of packets.', params: flowParams });

export type ApSpec = typeof AP.default;
export type ClientSpec = typeof CLIENT.default;
export type FlowSpec = typeof FLOW.default;

export interface Topology {
  aps: ApSpec[];
  clients: ClientSpec[];
  flows: FlowSpec[];
  /** Set for 802.11a. */
  plainMbps?: number;
  /** Those that the scenario fixes. */
  settings?: Partial<Settings>;
}
