import { choice, integer, text, toggle, type ConfigOf } from '../../core/param';
import { fitBitmap, nearestPredefined, predefinedBitmap } from '../cir/bitmap';
import { BITMAP_LENGTHS, GAP_STEP_TAPS, SUB_WINDOWS } from '../params';
import { ASSUMED, DRAFT, REPORT, WINDOW } from '../sources';

/** The last tap of a length-127 symbol. */
export const MAX_EXTERNAL_TAP = 1015;

/** Where the window of a profile lies. */
export const windowParams = {
  reference: choice({
    label: 'Reference tap',
    help: 'The window is placed from this tap: the earliest detected one, the strongest, or a time agreed by other means.',
    source: WINDOW,
    options: [
      { value: 'earliest', label: 'Earliest' },
      { value: 'strongest', label: 'Strongest' },
      { value: 'external', label: 'External' },
    ],
    mandatory: ['earliest'],
    default: 'earliest',
  }),
  externalTap: integer({
    label: 'External reference',
    help: 'The tap that external synchronisation names.',
    unit: 'tap',
    source: WINDOW,
    min: 0,
    max: MAX_EXTERNAL_TAP,
    default: 10,
  }),
  offset: integer({
    label: 'Offset',
    help: 'From the reference tap to the first bit of the bitmap. It reaches up to one SENS symbol.',
    unit: 'taps',
    source: REPORT,
    min: 0,
    max: 1023,
    default: 0,
  }),
  bitmapLength: choice({
    label: 'Bitmap length',
    help: 'The taps that the window spans. It is fixed for a sensing session.',
    unit: 'taps',
    source: REPORT,
    options: BITMAP_LENGTHS,
    default: 64,
  }),
};

/** Which of its taps are reported. */
export const bitmapParams = {
  bitmapMode: choice({
    label: 'Bitmap mode',
    help: 'Mode 0: the initiator picks a predefined bitmap. Mode 1: it sends its own. Mode 2: the responder chooses.',
    source: DRAFT.at('Table 5'),
    options: [
      { value: 0, label: '0 Preset' },
      { value: 1, label: '1 Painted' },
      { value: 2, label: '2 Responder' },
    ],
    mandatory: [0],
    default: 0,
  }),
  subWindow: choice({
    label: 'Sub-window',
    help: 'The length of each of the two runs of ones.',
    unit: 'taps',
    source: WINDOW,
    options: SUB_WINDOWS,
    default: 16,
  }),
  gapTaps: integer({
    label: 'Gap',
    help: 'The zeros between the two runs of ones.',
    unit: 'taps',
    source: ASSUMED.predefinedBitmaps,
    min: 0,
    max: 248,
    step: GAP_STEP_TAPS,
    default: 0,
  }),
  bitmap: text({
    label: 'Bitmap',
    help: 'For mode 1: one bit a tap, earliest first. If empty, the predefined bitmap stands in.',
    source: REPORT,
    maxLength: 256,
    pattern: /^[01]*$/,
    allowed: 'a string of at most 256 0s and 1s',
    default: '',
  }),
  responderTaps: integer({
    label: 'Most taps to report',
    help: 'The responder reports no more than this many.',
    unit: 'taps',
    source: ASSUMED.responderBitmap,
    min: 1,
    max: 256,
    default: 16,
  }),
};

export const BITMAP_KEYS = Object.keys(bitmapParams) as (keyof typeof bitmapParams)[];

export const reportParams = {
  antennas: choice({
    label: 'Rx antennas',
    help: 'Each antenna has its own receiver chain in the report.',
    source: REPORT,
    options: [1, 2, 3, 4],
    default: 1,
  }),
  controlFields: toggle({
    label: 'Control fields',
    help: 'Whether a report starts with its antenna count, offset and bitmap. Without them the initiator goes by what was agreed.',
    source: WINDOW,
    default: true,
  }),
};

export type WindowProfile = ConfigOf<typeof windowParams & typeof bitmapParams>;

/** For a lab whose bitmap is all ones by default, whatever its length. It takes the place of `subWindow`. */
export const autoSubWindow = choice<'auto' | WindowProfile['subWindow']>({
  ...bitmapParams.subWindow,
  help: 'The length of each of the two runs of ones. Auto reports every tap, or with a gap two runs of a quarter of the bitmap.',
  options: [{ value: 'auto', label: 'Auto' }, ...SUB_WINDOWS],
  default: 'auto',
});

export type Predefined = Pick<WindowProfile, 'bitmapLength' | 'gapTaps'> & {
  subWindow?: typeof autoSubWindow.default;
};

/** The sub-window and gap that a config stands for. Left open, they are the closest predefined ones. */
export function predefinedOf({ bitmapLength, gapTaps, subWindow = 'auto' }: Predefined) {
  if (subWindow !== 'auto') return { subWindow, gapTaps };
  const run = Math.max(SUB_WINDOWS[0], bitmapLength / (gapTaps ? 4 : 2)) as WindowProfile['subWindow'];
  return nearestPredefined({ bitmapLength, gapTaps, subWindow: run });
}

/** In mode 2 nothing else tells the initiator the bitmap. */
export const hasControlFields = (profile: { controlFields: boolean; bitmapMode: number }) =>
  profile.controlFields || profile.bitmapMode === 2;

/** The bitmap that the initiator sets, in mode 0 or 1. */
export const fixedBitmap = (window: WindowProfile) =>
  window.bitmapMode === 1 && window.bitmap
    ? fitBitmap(window.bitmap, window.bitmapLength)
    : predefinedBitmap(window);

const KEYS_BY_MODE = [['subWindow', 'gapTaps'], ['bitmap'], ['responderTaps']] as const;

type Bitmap = Pick<WindowProfile, 'bitmapMode' | 'bitmap'>;

/** The keys of the bitmap that its mode has no use for. In mode 1 the predefined bitmap stands in for an empty one. */
export function unusedOfBitmap({ bitmapMode, bitmap }: Bitmap) {
  const used = bitmapMode === 1 && !bitmap ? [0, 1] : [bitmapMode];
  return KEYS_BY_MODE.filter((_, mode) => !used.includes(mode)).flat();
}

export const unusedOfWindow = (config: Bitmap & Pick<WindowProfile, 'reference'>) => [
  ...unusedOfBitmap(config),
  ...(config.reference === 'external' ? [] : (['externalTap'] as const)),
];

/** Keeps the bitmap valid while the user moves one of its controls. */
export function followWindow(
  config: Predefined & Bitmap,
  key: string,
): Partial<Pick<WindowProfile, 'subWindow' | 'gapTaps' | 'bitmap'>> {
  const window = { ...config, ...predefinedOf(config) };
  const nearest = config.subWindow === 'auto' ? { gapTaps: window.gapTaps } : nearestPredefined(window);
  if (key === 'bitmapMode') return { bitmap: config.bitmapMode === 1 ? predefinedBitmap(window) : '' };
  if (key === 'subWindow' && 2 * window.subWindow <= config.bitmapLength) return nearest;
  if (key !== 'bitmapLength') return {};
  return { ...nearest, bitmap: config.bitmap && fitBitmap(config.bitmap, config.bitmapLength) };
}
