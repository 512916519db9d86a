import { defineLab } from '../../core/lab';
import { choice, integer, list, record, text, toggle, type ConfigOf } from '../../core/param';
import { expiryMs } from '../ies/sbp';
import { ASSUMED as IES } from '../ies/sources';
import { packetParams as packet } from '../profile/packet';
import { reportParams, windowParams } from '../profile/window';
import { DRAFT } from '../sources';
import { ASSUMED, PROXY, ROUNDS, SETUP } from './sources';

const yesNo = (label: string, help: string, source: typeof SETUP, value: boolean) =>
  toggle({ label, help, source, default: value }, 'no/yes');

const [{ antennas }, { bitmapLength }, { ssr }] = [reportParams, windowParams, packet];
const TABLE_9 = DRAFT.at('Table 9');

const responder = record({
  label: 'Responder',
  help: 'A device in reach of the initiator.',
  params: {
    longestBitmap: {
      ...bitmapLength,
      label: 'Longest bitmap',
      help: 'It rejects a longer one, and says that it prefers this.',
      source: SETUP,
    },
    listening: yesNo('Listening', 'A responder that is switched off answers nothing.', SETUP, true),
    preferred: yesNo(
      'Preferred',
      "In a proxy scenario: whether it is on the requesting device's list.",
      TABLE_9,
      false,
    ),
  },
});

export const SCENARIOS = [
  { value: 'mono', label: 'Mono-static' },
  { value: 'bi-rx', label: 'Bi-static, initiator receives' },
  { value: 'bi-tx', label: 'Bi-static, initiator transmits' },
  { value: 'multi-rx', label: 'Multi-static, initiator receives' },
  { value: 'multi-tx', label: 'Multi-static, initiator transmits' },
  { value: 'proxy', label: 'Basic proxy' },
  { value: 'relayed', label: 'Hierarchical proxy' },
] as const;

const band = (label: string, help: string) =>
  choice({
    label,
    help,
    source: SETUP,
    options: [
      { value: 'in', label: 'In band' },
      { value: 'out', label: 'Out of band' },
    ],
    default: 'in',
  });

export const params = {
  scenario: choice({
    label: 'Scenario',
    help: 'Who transmits, who receives, and who wants the result.',
    source: DRAFT.at('"UWB Sensing"'),
    options: SCENARIOS,
    default: 'multi-tx',
  }),
  responders: list({
    label: 'Responders',
    help: 'A bi-static session uses the first.',
    item: responder,
    max: 8,
    default: [responder.default, responder.default],
  }),
  acceptsChanges: yesNo(
    'Takes suggestions',
    'Whether a rejected request is made again with what the other side prefers.',
    SETUP,
    true,
  ),
  blocks: integer({
    label: 'Measurements',
    help: 'One in each block.',
    source: ROUNDS,
    min: 1,
    max: 6,
    default: 2,
  }),
  bitmapLength: { ...bitmapLength, help: 'What the initiator asks for. All its taps are reported.' },
  antennas,
  reportBand: band('Reports', 'Out of band, a report goes over another radio and takes no slots.'),
  setupBand: band('Setup', 'Out of band, setup, SBP and termination frames go over another radio.'),
  rateMbps: packet.rateMbps,
  ssr,
  slotRstu: integer({
    label: 'Slot',
    help: '1200 RSTU are 1 ms.',
    unit: 'RSTU',
    source: ROUNDS,
    min: 300,
    max: 4800,
    step: 300,
    default: 1200,
  }),
  slotsPerRound: integer({
    label: 'Slots a round',
    help: 'Slot 0 is for control. Sensing and reports follow.',
    source: ROUNDS,
    min: 2,
    max: 40,
    default: 8,
  }),
  roundsPerBlock: integer({
    label: 'Rounds a block',
    help: 'The rounds after the first are free for other frames, or for sleep.',
    source: ROUNDS,
    min: 1,
    max: 400,
    default: 4,
  }),
  reportSlots: integer({
    label: 'Slots a report',
    help: "For each responder's report in band.",
    source: ASSUMED.slots,
    min: 1,
    max: 32,
    default: 1,
  }),
  relays: choice({
    label: 'Relays',
    help: 'Between the requesting device and the initiator.',
    source: PROXY,
    options: [1, 2, 3],
    default: 1,
  }),
  wanted: integer({
    label: 'Responders wanted',
    help: 'The Number of Sensing Responders of the request.',
    source: TABLE_9,
    min: 1,
    max: 15,
    default: 2,
  }),
  numberIsMandatory: yesNo('That number is mandatory', 'Otherwise it is an upper limit.', TABLE_9, false),
  onlyPreferred: yesNo(
    'Only the preferred ones',
    'Makes the list mandatory. The number then has no effect.',
    TABLE_9,
    false,
  ),
  requesterJoins: yesNo(
    'The requester responds too',
    'It then counts as one of the responders.',
    TABLE_9,
    false,
  ),
  aggregated: yesNo(
    'Aggregated reports',
    "One frame for a round's reports, instead of one for each.",
    DRAFT.at('"SBP reporting"'),
    false,
  ),
  expiryExponent: choice({
    label: 'Expiry',
    help: 'The procedure ends after this long without a frame exchange.',
    unit: 'ms',
    source: IES.expiry,
    options: [0, 1, 2, 3].map((value) => ({ value, label: String(expiryMs(value)) })),
    default: 0,
  }),
  endedBy: choice({
    label: 'Ended by',
    help: 'Who sends the SBP Termination IE after the last report. If nobody does, the procedure expires.',
    source: DRAFT.at('"SBP session termination phase"'),
    options: [
      { value: 'requester', label: 'The requester' },
      { value: 'early', label: 'The requester, after one report' },
      { value: 'initiator', label: 'The initiator' },
      { value: 'nobody', label: 'Nobody' },
    ],
    default: 'requester',
  }),
  retries: choice({
    label: 'Retries',
    help: 'How often a frame without an Ack is sent again.',
    source: ASSUMED.losses,
    options: [0, 1, 2, 3],
    default: 1,
  }),
  dropped: list({
    label: 'Dropped messages',
    help: 'The ids of the messages that are lost on the air.',
    item: text({
      label: 'Message',
      help: 'An id from the result.',
      maxLength: 60,
      allowed: 'text of at most 60 characters',
      default: '',
    }),
    max: 64,
    default: [],
  }),
};

export type SessionConfig = ConfigOf<typeof params>;

export const isProxy = ({ scenario }: SessionConfig) => scenario === 'proxy' || scenario === 'relayed';

const PROXY_KEYS = [
  'wanted',
  'numberIsMandatory',
  'onlyPreferred',
  'requesterJoins',
  'aggregated',
  'expiryExponent',
  'endedBy',
] as const;
const other = (changes: Partial<typeof responder.default>) => ({ ...responder.default, ...changes });

export const sessionLab = defineLab(params, {
  id: 'uwb-session',
  title: 'UWB sensing session',
  shortTitle: 'Session',
  standard: '802.15.4ab',
  summary:
    'Devices that set up, measure, report and stop, by exchanging encoded messages. Drop one and see what they do.',
  sections: [
    { title: 'Session', keys: ['scenario', 'responders', 'blocks', 'acceptsChanges'] },
    { title: 'Proxy', keys: ['relays', ...PROXY_KEYS] },
    { title: 'Reports', keys: ['bitmapLength', 'antennas', 'reportBand', 'reportSlots', 'rateMbps'] },
    { title: 'Losses', keys: ['dropped', 'retries'] },
    {
      title: 'Blocks, rounds and slots',
      keys: ['slotRstu', 'slotsPerRound', 'roundsPerBlock', 'ssr', 'setupBand'],
      folded: true,
    },
  ],
  presets: [
    { title: 'Two responders report', config: {} },
    {
      title: 'Rejected, with a preference',
      config: { scenario: 'bi-tx', responders: [other({ longestBitmap: 32 })] },
    },
    { title: 'The initiator receives', config: { scenario: 'multi-rx', setupBand: 'out' } },
    { title: 'Basic proxy, aggregated', config: { scenario: 'proxy', aggregated: true, blocks: 1 } },
    { title: 'Through two relays', config: { scenario: 'relayed', relays: 2, wanted: 1, blocks: 1 } },
    {
      title: 'Too few responders',
      config: { scenario: 'proxy', wanted: 3, numberIsMandatory: true, blocks: 1 },
    },
    { title: 'The proxy expires', config: { scenario: 'proxy', wanted: 1, blocks: 1, endedBy: 'nobody' } },
    { title: 'A report that does not fit', config: { antennas: 4, rateMbps: 1.95 } },
  ],
  assumptions: [...Object.values(ASSUMED), ...Object.values(IES)],
  unused: (config) => [
    ...(isProxy(config) ? [] : PROXY_KEYS),
    ...(config.scenario === 'relayed' ? [] : (['relays'] as const)),
    ...(config.scenario === 'mono'
      ? ([
          'responders',
          'acceptsChanges',
          'setupBand',
          'retries',
          'rateMbps',
          'bitmapLength',
          'antennas',
        ] as const)
      : []),
    ...(/mono|rx/.test(config.scenario) ? (['reportBand', 'reportSlots'] as const) : []),
  ],
  load: () => import('./run'),
});
