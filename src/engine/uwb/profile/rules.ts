import { error, info, warning, type Finding } from '../../core/finding';
import { unusedFindings, type Defaulted } from '../../core/unused';
import { count } from '../../core/words';
import { fitBitmap, nearestPredefined } from '../cir/bitmap';
import { ASSUMED, DRAFT, REPORT, WINDOW } from '../sources';
import { packetRules } from './packet-rules';
import type { Profile } from './profile';
import { tapsPerSymbol } from './timing';
import { predefinedOf, type Predefined, type WindowProfile } from './window';

function* bitmapRules(config: WindowProfile): Generator<Finding> {
  const { bitmap, bitmapLength, bitmapMode } = config;
  if (bitmap && bitmapMode !== 1) {
    const fix = { label: 'Use mode 1', patch: { bitmapMode: 1 } };
    yield info('bitmap', `The given bitmap has no effect in mode ${bitmapMode}.`, DRAFT.at('Table 5'), fix);
  }
  if (bitmap && bitmapMode === 1 && bitmap.length !== bitmapLength) {
    const fix = { label: `Make it ${bitmapLength} bits`, patch: { bitmap: fitBitmap(bitmap, bitmapLength) } };
    yield error(
      'bitmap',
      `The bitmap has ${count(bitmap.length, 'bit')}, but its length is ${bitmapLength}.`,
      REPORT,
      fix,
    );
  }
  if (bitmapMode === 0) yield* predefinedRules(config);
}

export function* predefinedRules(
  config: Pick<WindowProfile, 'bitmapLength' | 'subWindow' | 'gapTaps'>,
): Generator<Finding> {
  const { bitmapLength } = config;
  const patch = nearestPredefined(config);
  const fix = { label: `Use sub-windows of ${patch.subWindow} and a gap of ${patch.gapTaps}`, patch };
  if (patch.subWindow !== config.subWindow) {
    const message = `Two sub-windows of ${config.subWindow} taps do not fit a bitmap of ${bitmapLength}.`;
    yield error('subWindow', message, WINDOW, fix);
  } else if (patch.gapTaps !== config.gapTaps) {
    const message = `A gap of ${count(config.gapTaps, 'tap')} is not predefined: here it is a multiple of 8 from 0 to ${bitmapLength - 2 * patch.subWindow}.`;
    yield error('gapTaps', message, ASSUMED.predefinedBitmaps, fix);
  }
}

/** With the sub-window left open, a profile takes the closest predefined gap. */
export function* autoGapRules(config: Predefined & Pick<WindowProfile, 'bitmapMode'>): Generator<Finding> {
  const { gapTaps } = predefinedOf(config);
  if (config.bitmapMode !== 0 || gapTaps === config.gapTaps) return;
  const message = `A gap of ${config.gapTaps} is not predefined for this bitmap, so ${gapTaps} is used.`;
  yield warning('gapTaps', message, ASSUMED.predefinedBitmaps, {
    label: `Use ${gapTaps}`,
    patch: { gapTaps },
  });
}

export function* offsetRules(
  key: 'offset' | 'externalTap',
  tap: number,
  tapCount: number,
): Generator<Finding> {
  if (tap < tapCount) return;
  const fix = { label: `Use ${tap % tapCount}, the same tap`, patch: { [key]: tap % tapCount } };
  const what = key === 'offset' ? 'The offset' : 'The external reference';
  yield error(key, `${what} is ${tap}, but one symbol has only ${tapCount} taps.`, REPORT, fix);
}

/** The rules that a config can break whatever the CIR holds. */
export function* windowRules(
  config: WindowProfile & { controlFields?: boolean },
  tapCount: number,
): Generator<Finding> {
  yield* bitmapRules(config);
  if (config.bitmapMode === 2 && config.controlFields === false) {
    const message =
      'In mode 2 only the control fields tell the initiator which taps a report holds, so they are sent.';
    yield error('controlFields', message, DRAFT.at('Table 5'), {
      label: 'Send them',
      patch: { controlFields: true },
    });
  }
  yield* offsetRules('offset', config.offset, tapCount);
  if (config.reference === 'external') yield* offsetRules('externalTap', config.externalTap, tapCount);
}

/** The rules that a profile can break in any lab. Those of its carriers are in `stitching/rules`. */
export function* profileRules(profile: Profile): Generator<Finding> {
  yield* packetRules(profile);
  yield* windowRules(profile, tapsPerSymbol(profile.codeIndex));
  const { resultFormat, processRange, processVelocity, processAoa, antennas } = profile;
  if (resultFormat !== 'processed') return;
  if (!processRange && !processVelocity && !processAoa) {
    const message =
      'A processed report needs range, velocity or AoA. With none of them, Table 4 asks for a window.';
    yield error('resultFormat', message, DRAFT.at('Table 4'), {
      label: 'Report the range',
      patch: { processRange: true },
    });
  }
  if (processAoa && antennas === 1) {
    const fix = { label: 'Use 2 antennas', patch: { antennas: 2 } };
    yield error('processAoa', 'One antenna cannot tell an angle of arrival.', ASSUMED.targetReport, fix);
  }
}

/** The keys that were given and have no effect. A bitmap outside mode 1 has a rule of its own. */
export const idleRules = (params: Record<string, Defaulted>, config: object, unused: readonly string[]) =>
  unusedFindings(params, config, {
    keys: unused.filter((key) => key !== 'bitmap'),
    source: DRAFT.at('"Session setup"'),
  });
