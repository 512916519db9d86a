import { indices } from '../../core/collections';
import { info, warning, type Finding } from '../../core/finding';
import { count } from '../../core/words';
import { complexBuffer, joined, powerOf } from '../../dsp/complex';
import { indexOfMax } from '../../dsp/statistics';
import { ASSUMED as FILES } from '../../files/sources';
import { ASSUMED, REPORT, WINDOW } from '../sources';
import { fitBitmap, onesOf, predefinedBitmap } from './bitmap';
import { hasNoiseTaps, type Chain } from './detect';
import { MAX_EXTERNAL_TAP, type CirConfig } from './lab';

/** Which taps a report carries. A window that passes the end of a CIR goes on at its start, as a symbol repeats. */
export interface CirWindow {
  referenceTap: number;
  startTap: number;
  bitmap: string;
  taps: number[];
}

function referenceTapOf(config: CirConfig, chains: Chain[], strongest: Float32Array): number {
  if (config.reference === 'external') return config.externalTap % strongest.length;
  const edges = chains.flatMap((chain) => chain.firstPathTap ?? []);
  return config.reference === 'earliest' && edges.length
    ? Math.floor(Math.min(...edges))
    : indexOfMax(strongest);
}

function bitmapOf(config: CirConfig, chains: Chain[], strongest: Float32Array, startTap: number): string {
  if (config.bitmapMode === 1 && config.bitmap) return fitBitmap(config.bitmap, config.bitmapLength);
  if (config.bitmapMode !== 2) return predefinedBitmap(config);
  const window = indices(config.bitmapLength).map((bit) => (startTap + bit) % strongest.length);
  const detected = window.filter((tap) => chains.some((chain) => chain.power[tap] > chain.thresholdPower));
  const chosen = new Set(detected.sort((a, b) => strongest[b] - strongest[a]).slice(0, config.responderTaps));
  return window.map((tap) => Number(chosen.has(tap))).join('');
}

export function placeWindow(config: CirConfig, chains: Chain[]): CirWindow {
  const strongest = chains[0].power.slice();
  for (const { power } of chains.slice(1))
    for (let tap = 0; tap < power.length; tap++) strongest[tap] = Math.max(strongest[tap], power[tap]);
  const referenceTap = referenceTapOf(config, chains, strongest);
  const startTap = (referenceTap + config.offset) % strongest.length;
  const bitmap = bitmapOf(config, chains, strongest, startTap);
  return {
    referenceTap,
    startTap,
    bitmap,
    taps: onesOf(bitmap).map((bit) => (startTap + bit) % strongest.length),
  };
}

export { windowRules as configRules } from '../profile/rules';

/** A CIR that does not repeat, with zeros after it as far as any window of this config reaches. */
export function withZeros(config: CirConfig, chain: Chain): Chain {
  const beyond =
    config.reference === 'external' ? Math.max(0, config.externalTap - chain.power.length + 1) : 0;
  const cir = joined([chain.cir, complexBuffer(beyond + config.offset + config.bitmapLength)]);
  return { ...chain, cir, power: powerOf(cir) };
}

export const cropOf = (chain: Chain, { taps }: CirWindow) => ({
  tapsBeyond: taps.filter((tap) => tap >= chain.power.length).length,
  hasNoise: hasNoiseTaps(chain),
});

export type Crop = ReturnType<typeof cropOf>;

/** What CIRs that do not repeat may lack, said once for all of them. */
export function* cropRules(measured: Crop[]): Generator<Finding> {
  const among = (some: unknown[]) =>
    measured.length > 1
      ? `In ${some.length.toLocaleString('en-US')} of ${count(measured.length, 'CIR')}, the`
      : 'The';
  const beyond = measured.map(({ tapsBeyond }) => tapsBeyond).filter(Boolean);
  if (beyond.length) {
    const most = count(
      beyond.reduce((all, taps) => Math.max(all, taps)),
      'tap',
    );
    const message = `${among(beyond)} window passes the end of the CIR, by ${measured.length > 1 ? 'up to ' : ''}${most}. The file does not say that its CIRs repeat, so zeros are reported there.`;
    yield info('bitmapLength', message, FILES.cirTables);
  }
  const bare = measured.filter(({ hasNoise }) => !hasNoise);
  if (bare.length) {
    const message = `${among(bare)} first two taps are not quiet, so no tap is known to be noise. The noise floor may be far too high, and the first path may lie before the CIR.`;
    yield warning('file', message, ASSUMED.firstPath);
  }
}

export function* receptionRules(config: CirConfig, chains: Chain[], window: CirWindow): Generator<Finding> {
  if (config.reference === 'earliest' && chains.every((chain) => chain.firstPathTap === null)) {
    const message = `No tap is ${config.thresholdDb} dB above the noise, so the strongest one stands in as the reference.`;
    yield warning('thresholdDb', message, ASSUMED.firstPath);
  }
  const late = chains.filter(
    ({ firstPathTap }) => firstPathTap !== null && firstPathTap - window.referenceTap >= 2,
  );
  if (config.reference === 'earliest' && late.length) {
    const message = `In ${count(late.length, 'chain')} the first path is two taps or more after the shared reference. The timing offset reaches only one.`;
    yield warning('reference', message, ASSUMED.timingOffset);
  }
  const firstPathTap = chains.find((chain) => chain.firstPathTap !== null)?.firstPathTap ?? undefined;
  const carriesSignal = chains.some(({ power, thresholdPower }) =>
    window.taps.some((tap) => power[tap] > thresholdPower),
  );
  if (firstPathTap !== undefined && window.taps.length && !carriesSignal) {
    const tap = Math.floor(firstPathTap);
    const isExternal = config.reference === 'external' && tap <= MAX_EXTERNAL_TAP;
    const fix = {
      label: 'Move the window to the signal',
      patch: { offset: 0, ...(isExternal && { externalTap: tap }) },
    };
    const canMove = isExternal ? tap !== window.startTap : config.offset > 0;
    const message = `The window from tap ${window.startTap} reports only noise. The first path is at tap ${tap}.`;
    yield warning(isExternal ? 'externalTap' : 'offset', message, WINDOW, canMove ? fix : undefined);
  }
  if (!window.taps.length)
    yield warning('bitmapMode', 'The bitmap is all zeros, so the report has no taps.', REPORT);
}
