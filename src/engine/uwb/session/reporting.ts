import { indices } from '../../core/collections';
import { stage } from '../../core/stage';
import type { ComplexBuffer } from '../../dsp/complex';
import { seededRandom, type Random } from '../../dsp/random';
import { detect } from '../cir/detect';
import { windowConfig } from '../cir/exchange';
import type { CirConfig } from '../cir/lab';
import { encodeReport } from '../cir/report';
import { synthesizeCirs } from '../cir/synthesize';
import { placeWindow } from '../cir/window';
import { reportBits, segmentsPerCarrier } from '../profile/size';
import { tapsPerSymbol } from '../profile/timing';
import { sensingPulse } from '../pulse';
import { aggregate, bandsOf, tapsFrom } from '../stitching/aggregate';
import { bandwidthMhzOf, carrierPlan } from '../stitching/carriers';
import { SUB_BAND_MHZ } from '../stitching/channels';
import { estimatePhases } from '../stitching/combine';
import { TAP_NS } from '../units';
import { wordIn, type Frame } from './messages';
import { featuresOf, findEchoes, type Echo } from './targets';
import type { Terms } from './terms';

/** Past the window, so that most taps hold only noise. */
const SPARE_TAPS = 128;

/** The CIR lab's default room on some carriers: for each, every segment's antennas in turn. */
function sound(terms: Terms, receiver: CirConfig, centersMhz: number[], random: Random): ComplexBuffer[][] {
  const reach = terms.bitmapLength + terms.offset + (terms.reference === 'external' ? terms.externalTap : 0);
  const sounding = {
    ...receiver,
    pulse: sensingPulse(receiver.kaiserBeta),
    segments: segmentsPerCarrier(terms),
    taps: Math.min(reach + SPARE_TAPS, tapsPerSymbol(terms.codeIndex)),
  };
  if (!terms.stitching) return [synthesizeCirs(sounding, receiver.paths, random)];
  return centersMhz.map((centerMhz) => {
    const oscillatorDeg = 360 * random();
    const paths = receiver.paths.map((path) => ({
      ...path,
      phaseDeg: path.phaseDeg + oscillatorDeg - 0.36 * centerMhz * path.delayNs,
    }));
    return synthesizeCirs(sounding, paths, random);
  });
}

/** One packet's CIRs, or several packets', and where their window lies. */
function receive(terms: Terms, covers: number[], random: Random, externalTap?: number) {
  const receiver = windowConfig({
    ...terms,
    ...(externalTap !== undefined && { reference: 'external', externalTap }),
  });
  const all = carrierPlan(terms).centersMhz;
  const centersMhz = covers.map((n) => all[n]);
  const carriers = sound(terms, receiver, centersMhz, random);
  const chains = carriers.flat().map((cir) => detect(cir, receiver.thresholdDb));
  return { receiver, centersMhz, carriers, chains, window: placeWindow(receiver, chains) };
}

type Reception = ReturnType<typeof receive>;

/** The window of each segment and antenna over all the carriers. They share an oscillator, so the first gives its phases. */
function stitched(terms: Terms, { receiver, centersMhz, carriers, chains, window }: Reception) {
  const received = carriers.map((cirs, n) => ({ centerMhz: centersMhz[n], cirs }));
  const firstPathTap = Math.floor(chains[0].firstPathTap ?? 0);
  const shiftNs = (window.startTap - firstPathTap) * TAP_NS;
  // The phases are found on the direct path, and the window may start elsewhere.
  const phases = estimatePhases(bandsOf(received, ([first]) => first, firstPathTap, terms.bitmapLength)).map(
    (phase, n) => phase - (2 * Math.PI * (centersMhz[n] - centersMhz[0]) * shiftNs) / 1000,
  );
  return aggregate(terms, received, window.startTap, phases, sensingPulse(receiver.kaiserBeta));
}

function windowReport(terms: Terms, reception: Reception) {
  const { receiver, chains, window } = reception;
  if (!terms.stitching || terms.feedback !== 2) return encodeReport(receiver, chains, terms.antennas, window);
  const { chains: cirs, taps, bitmapLength, bitmap } = stitched(terms, reception);
  return encodeReport(
    { ...receiver, bitmapLength, reference: 'external' },
    cirs.map((cir) => detect(cir, receiver.thresholdDb)),
    terms.antennas,
    { referenceTap: 0, startTap: 0, taps: indices(taps), bitmap },
  );
}

function echoesOf(terms: Terms, reception: Reception): Echo[] {
  const { carriers, window } = reception;
  const cirs =
    carriers.length > 1
      ? stitched(terms, reception).chains
      : carriers[0].map((cir) => tapsFrom(cir, window.startTap, terms.bitmapLength));
  const tapNs = (TAP_NS * SUB_BAND_MHZ) / bandwidthMhzOf({ ...terms, transmissions: carriers.length });
  return findEchoes(terms, reception, cirs, tapNs);
}

function measure(seed: number, terms: Terms, covers: number[], externalTap?: number) {
  const reception = receive(terms, covers, seededRandom(seed), externalTap);
  const { referenceTap } = reception.window;
  return terms.resultFormat === 'window'
    ? { referenceTap, words: [wordIn(windowReport(terms, reception))] }
    : { referenceTap, echoes: echoesOf(terms, reception) };
}

/** Most edits leave a small session's measurements as they are. Longer reports would take too much memory. */
const KEPT = { reports: 64, bits: 20_000 };
const keptMeasure = stage(measure, KEPT.reports);

/** A responder's reports. It keeps the echoes of its last measurement, since a velocity takes two. */
export function reporter() {
  const earlier = new Map<number, { timeS: number; echoes: Echo[] }>();
  let referenceTap: number | undefined;
  return (
    terms: Terms,
    covers: number[],
    timeS: number,
    seed: number,
  ): Pick<Frame, 'words' | 'processed'> => {
    const isKept = reportBits(terms, { carriers: covers.length }) <= KEPT.bits;
    // A reference of its own would move each later sub-band of a sweep in time.
    const measured = (isKept ? keptMeasure : measure)(
      seed,
      terms,
      covers,
      covers[0] ? referenceTap : undefined,
    );
    referenceTap = measured.referenceTap;
    if (measured.words) return { words: measured.words };
    const now = { timeS, echoes: measured.echoes };
    const targets = featuresOf(terms, now, earlier.get(covers[0]));
    earlier.set(covers[0], now);
    return {
      words: [],
      processed: [{ targets, octets: reportBits(terms, { targets: targets.length }) / 8 }],
    };
  };
}
