import type { Bits } from '../../bits/bits';
import type { PulseShape } from '../../channel/multipath';
import { indices } from '../../core/collections';
import { accumulate, complexBuffer, partOf, type ComplexBuffer } from '../../dsp/complex';
import { detect } from '../cir/detect';
import { reportStream, windowConfig } from '../cir/exchange';
import type { CirConfig } from '../cir/lab';
import { placeWindow } from '../cir/window';
import type { Profile } from '../profile/profile';
import { aggregatedWindow } from '../profile/size';
import { hasControlFields } from '../profile/window';
import { aggregate, bandsOf, type Received } from './aggregate';
import { estimatePhases, stitch, type SubBand } from './combine';
import { packetsOf } from './schedule';

const MAX_TAPS = 1024;

function meanOf(cirs: ComplexBuffer[]): ComplexBuffer {
  const mean = complexBuffer(cirs[0].re.length);
  for (const cir of cirs) accumulate(mean, cir, 1 / cirs.length);
  return mean;
}

/** One report's bits, and the window of each chain as the initiator reads it from them. */
function throughReport(window: CirConfig, cirs: ComplexBuffer[]) {
  const { send, readChains } = reportStream(window, window.antennas, cirs.length / window.antennas);
  const bits = send(cirs);
  return { bits, windows: readChains(bits) };
}

/** The earliest detected tap of some CIRs. Where there is none, the strongest stands in. */
function referenceOf(window: CirConfig, cirs: ComplexBuffer[]) {
  const chains = cirs.map((cir) => detect(cir, window.thresholdDb));
  return {
    referenceTap: placeWindow(window, chains).referenceTap,
    isDetected: chains.some(({ firstPathTap }) => firstPathTap !== null),
  };
}

/** Feedback 0 and 1: the initiator stitches what the reports hold. */
function atInitiator(profile: Profile, received: Received[], pulse: PulseShape) {
  const groups = profile.feedback === 0 ? packetsOf(profile) : [indices(received.length)];
  const cirsOf = (covers: number[]) => covers.flatMap((n) => received[n].cirs);
  const first = windowConfig(profile);
  const reference = referenceOf(first, cirsOf(groups[0]));
  // A reference of its own would move each later sub-band in time.
  const later = { ...first, reference: 'external' as const, externalTap: reference.referenceTap };
  const sent = groups.map((covers, n) => throughReport(n ? later : first, cirsOf(covers)));
  const windows = sent.flatMap((report) => report.windows);
  const chains = received[0].cirs.length;
  const bands = received.map(({ centerMhz }, n) => ({
    centerMhz,
    cir: meanOf(windows.slice(n * chains, (n + 1) * chains)),
  }));
  const phases = estimatePhases(bands);
  const taps = Math.min(MAX_TAPS, aggregatedWindow(profile).neededTaps);
  const stitched = (used: number[]) => ({
    reports: sent.map(({ bits }) => bits),
    cir: stitch(bands, used, pulse, taps),
  });
  return { ...reference, bands, phases, stitched };
}

/** Feedback 2: the responder stitches each chain, and reports those. */
function atResponder(profile: Profile, received: Received[], pulse: PulseShape) {
  const reference = referenceOf(
    windowConfig(profile),
    received.flatMap(({ cirs }) => cirs),
  );
  const bands = bandsOf(received, meanOf, reference.referenceTap, profile.bitmapLength);
  const stitched = (used: number[]) => {
    const { chains, taps, ...reported } = aggregate(profile, received, reference.referenceTap, used, pulse);
    const window = windowConfig({
      ...reported,
      antennas: profile.antennas,
      controlFields: hasControlFields(profile),
      reference: 'external',
      externalTap: 0,
      bitmapMode: 1,
    });
    const { bits, windows } = throughReport(window, chains);
    return { reports: [bits], cir: partOf(meanOf(windows), 0, taps) };
  };
  return { ...reference, bands, phases: estimatePhases(bands), stitched };
}

interface Feedback {
  referenceTap: number;
  isDetected: boolean;
  /** Each sub-band's window, from the reference tap on. */
  bands: SubBand[];
  phases: number[];
  /** With some phases taken out: the reports on the air, and the wide CIR that the initiator ends up with. */
  stitched(phases: number[]): { reports: Bits[]; cir: ComplexBuffer };
}

/** From the responder's CIRs to the initiator's. Nothing here knows the scene. */
export const feedBack = (profile: Profile, received: Received[], pulse: PulseShape): Feedback =>
  (profile.feedback === 2 ? atResponder : atInitiator)(profile, received, pulse);
