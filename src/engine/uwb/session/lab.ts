import { defineLab } from '../../core/lab';
import { choice, integer, list, text, toggle, type ConfigOf } from '../../core/param';
import { ASSUMED as IES, expiryMs } from '../ies/sources';
import { profileParams } from '../profile/profile';
import { PROCESSED_KEYS } from '../profile/result';
import { slotParams } from '../profile/slots';
import { autoSubWindow, BITMAP_KEYS, followWindow, unusedOfWindow } from '../profile/window';
import { ASSUMED as UWB, DRAFT } from '../sources';
import { responder, yesNo, type Capabilities } from './capabilities';
import { PRESETS } from './presets';
import { ASSUMED, PROXY, ROUNDS, SETUP } from './sources';
import { MOST_MEASUREMENTS, update } from './updates';

const TABLE_9 = DRAFT.at('Table 9');
const MOST_SLOTS = 200;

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
    max: MOST_MEASUREMENTS,
    default: 2,
  }),
  bothRoles: choice({
    label: 'Both roles',
    help: 'Who transmits and receives: the initiator, which then receives its own packet too, or all, which take turns.',
    source: ASSUMED.bothRoles,
    options: [
      { value: 'nobody', label: 'Nobody' },
      { value: 'initiator', label: 'Initiator' },
      { value: 'all', label: 'All' },
    ],
    default: 'nobody',
  }),
  ...profileParams,
  subWindow: autoSubWindow,
  stitching: toggle({
    label: 'Stitch sub-bands',
    help: 'Whether a measurement takes several carriers.',
    source: SETUP,
    default: false,
  }),
  updates: list({
    label: 'Updates',
    help: 'Parameters that the initiator changes in a control phase.',
    item: update,
    max: 4,
    default: [],
  }),
  repeatsUpdates: yesNo(
    'Repeats an update',
    'Whether control frames carry it again until every responder has been heard.',
    ASSUMED.updates,
    false,
  ),
  reportBand: band('Reports', 'Out of band, a report goes over another radio and takes no slots.'),
  setupBand: band('Setup', 'Out of band, setup, SBP and termination frames go over another radio.'),
  ...slotParams,
  slotsPerRound: integer({
    label: 'Slots a round',
    help: 'Slot 0 is for control. Sensing and reports follow.',
    source: ROUNDS,
    min: 2,
    max: MOST_SLOTS,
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
type Key = keyof SessionConfig;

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
const WINDOW_KEYS = ['reference', 'externalTap', 'offset', 'bitmapLength', ...BITMAP_KEYS] as const;
const REPORT_KEYS = [
  'resultFormat',
  ...PROCESSED_KEYS,
  'antennas',
  'controlFields',
  'reportBand',
  'reportSlots',
] as const;
const CARRIER_KEYS = [
  'baseChannel',
  'direction',
  'grid',
  'transmissions',
  'feedback',
  'hopping',
  'extendedGapSymbols',
] as const;

/** By proxy the initiator only transmits, and alone it has both roles anyway. */
const hasRoles = (config: SessionConfig) => !isProxy(config) && config.scenario !== 'mono';
export const rolesOf = (config: SessionConfig) => (hasRoles(config) ? config.bothRoles : 'nobody');

/** Whether a responder receives, and so sends reports. */
export const isReported = (config: SessionConfig) =>
  config.scenario !== 'mono' && (!config.scenario.endsWith('rx') || rolesOf(config) === 'all');

export function unused(config: SessionConfig): Key[] {
  const { scenario, stitching, hopping, updates } = config;
  const unless = (isUsed: boolean, ...keys: Key[]) => (isUsed ? [] : keys);
  const isEver = <K extends 'format' | 'resultFormat' | 'feedback'>(key: K, value: SessionConfig[K]) =>
    [config, ...updates].some((one) => one[key] === value);
  // A responder that lacks an option falls back on the settings that it would replace.
  const isLacking = (key: keyof Capabilities) => config.responders.some((can) => !can[key]);
  const isMono = scenario === 'mono';
  const hasReports = isReported(config);
  const hops = stitching && hopping === 'within';
  const hasTargets = isEver('resultFormat', 'processed');
  const hasSubBands = !stitching || isEver('feedback', 0) || isEver('feedback', 1) || isLacking('stitches');
  return [
    ...unless(isProxy(config), ...PROXY_KEYS),
    ...unless(scenario === 'relayed', 'relays'),
    ...unless(hasRoles(config), 'bothRoles'),
    ...unless(
      !isMono,
      'responders',
      'acceptsChanges',
      'setupBand',
      'retries',
      'feedback',
      ...WINDOW_KEYS,
      ...REPORT_KEYS,
    ),
    ...unless(!isMono || isEver('format', 1) || isEver('format', 2), 'rateMbps'),
    ...unless(
      hasReports,
      'reportBand',
      'reportSlots',
      'antennas',
      'reportedTargets',
      'reference',
      'externalTap',
      'responderTaps',
    ),
    ...unless(hasReports && (isEver('resultFormat', 'window') || isLacking('processes')), 'controlFields'),
    ...unless(config.reportBand === 'in' || isLacking('outOfBand'), 'reportSlots'),
    ...unless(hasTargets, ...PROCESSED_KEYS),
    ...unless(hasTargets || hasSubBands, ...BITMAP_KEYS),
    ...unless(stitching, ...CARRIER_KEYS),
    ...unless(hops, 'extendedGapSymbols'),
    ...unless(!hops || isLacking('stitches') || isLacking('optionalPackets'), 'segments'),
    ...unless(!isMono && updates.length > 0, 'repeatsUpdates'),
    ...unusedOfWindow(config),
  ];
}

/** Switching stitching on makes room for a packet and its reports on each carrier. */
function follow(config: SessionConfig, key: string): Partial<SessionConfig> {
  if (key !== 'stitching' || !config.stitching) return followWindow(config, key);
  const slots = 1 + config.transmissions * (1 + config.responders.length * config.reportSlots);
  return { slotsPerRound: Math.max(config.slotsPerRound, Math.min(slots, MOST_SLOTS)) };
}

export const sessionLab = defineLab(params, {
  id: 'uwb-session',
  title: 'UWB session',
  standard: '802.15.4ab',
  summary:
    'Devices that set up, measure, report and stop, by exchanging encoded messages. Drop one and see what they do.',
  sections: [
    { title: 'Session', keys: ['scenario', 'bothRoles', 'responders', 'blocks', 'acceptsChanges'] },
    { title: 'Proxy', keys: ['relays', ...PROXY_KEYS] },
    { title: 'Reports', keys: [...REPORT_KEYS, 'rateMbps'] },
    { title: 'Stitching', keys: ['stitching', ...CARRIER_KEYS] },
    { title: 'Control phase', keys: ['updates', 'repeatsUpdates'] },
    { title: 'Losses', keys: ['dropped', 'retries'] },
    { title: 'Packet', keys: ['format', 'codeIndex', 'psr', 'sfd', 'ssr', 'segments'], folded: true },
    { title: 'Window and bitmap', keys: [...WINDOW_KEYS], folded: true },
    {
      title: 'Blocks, rounds and slots',
      keys: ['slotRstu', 'slotsPerRound', 'roundsPerBlock', 'setupBand'],
      folded: true,
    },
  ],
  presets: PRESETS,
  firstCurves: [['bitmapLength', 'airtimeNs']],
  assumptions: [
    ...Object.values(ASSUMED),
    ...Object.values(IES),
    UWB.sfdSupport,
    UWB.predefinedBitmaps,
    UWB.responderBitmap,
    UWB.firstPath,
    UWB.reportFrames,
    UWB.targetReport,
    UWB.bareReport,
    UWB.cirParameters,
    UWB.stitching,
    UWB.stitchingField,
    UWB.stitchedReports,
    UWB.stitchingSlots,
    UWB.bandEdges,
    UWB.extendedGap,
  ],
  unused,
  follow,
  load: () => import('./run'),
});
