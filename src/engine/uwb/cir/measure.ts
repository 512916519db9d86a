import { sum } from '../../core/collections';
import type { Finding } from '../../core/finding';
import { count } from '../../core/words';
import type { ComplexBuffer } from '../../dsp/complex';
import { dbOfPower } from '../../dsp/decibel';
import { total } from '../../dsp/statistics';
import type { CirLog } from '../../files/cir/log';
import { detect, type Chain } from './detect';
import type { CirConfig } from './lab';
import { encodeReport } from './report';
import { configRules, cropOf, cropRules, placeWindow, receptionRules, withZeros, type Crop } from './window';

/** Detection and window. `padded` are the chains as the window reads them. */
export function locate(config: CirConfig, cirs: ComplexBuffer[], isPeriodic = true) {
  const chains = cirs.map((cir) => detect(cir, config.thresholdDb, !isPeriodic));
  const padded = isPeriodic ? chains : chains.map((chain) => withZeros(config, chain));
  return { chains, padded, window: placeWindow(config, padded) };
}

/** Takes the CIRs of one packet, simulated or logged, through detection, window and report. */
export function measure(config: CirConfig, cirs: ComplexBuffer[], antennas: number, isPeriodic = true) {
  const { chains, padded, window } = locate(config, cirs, isPeriodic);
  return { chains, padded, window, report: encodeReport(config, padded, antennas, window) };
}

const describeChain = ({ peakTap, firstPathTap, power, noisePower }: Chain) => ({
  peakTap,
  firstPathTap,
  peakSnrDb: dbOfPower(Math.max(power[peakTap], noisePower) / noisePower),
});

/** `chains` holds each segment's antennas in turn. */
export const describeChains = (chains: Chain[], antennas: number) =>
  chains.map((chain, c) => ({
    segment: Math.floor(c / antennas) + 1,
    antenna: (c % antennas) + 1,
    ...describeChain(chain),
  }));

/** Of the energy in all detected taps, the share that the report carries. Null if none is detected. */
export function capturedShare(chains: Chain[], taps: number[]): number | null {
  let [reported, all] = [0, 0];
  for (const { power, thresholdPower } of chains) {
    const detected = power.map((value) => (value > thresholdPower ? value : 0));
    all += total(detected);
    reported += sum(taps.map((tap) => detected[tap]));
  }
  return all ? reported / all : null;
}

/** How a log was measured. What nobody said is null. */
export const aboutLog = ({ carrierMhz, intervalS, firstRangeM, hasPhase, isPeriodic }: CirLog) => ({
  carrierMhz,
  frameRateHz: intervalS && Number((1 / intervalS).toPrecision(9)),
  firstRangeM,
  hasPhase,
  isPeriodic,
});

/** The frames' findings, one for each key. It has the words and the place of the first, since the taps differ. */
function onceEach(byFrame: Finding[][]): Finding[] {
  const kinds = new Map<string, { first: Finding; frame: number; times: number }>();
  for (const [frame, findings] of byFrame.entries()) {
    for (const finding of findings) {
      const kind = kinds.get(finding.path) ?? { first: finding, frame, times: 0 };
      kinds.set(finding.path, { ...kind, times: kind.times + 1 });
    }
  }
  return [...kinds.values()].map(({ first, frame, times }) => {
    const among = `In ${times.toLocaleString('en-US')} of ${count(byFrame.length, 'CIR')}, first in frame ${frame}: `;
    return { ...first, path: `frames.${frame}`, message: (times > 1 ? among : '') + first.message };
  });
}

/** Every frame of a log under one config. */
export function measureLog(config: CirConfig, log: CirLog) {
  const findings = [...log.findings, ...configRules(config, log.isPeriodic ? log.tapCount : Infinity)];
  const crops: Crop[] = [];
  const receptions: Finding[][] = [];
  const frames = log.frames.map(({ cir, line, reportedFirstPathTap, labels }) => {
    const { chains, padded, window, report } = measure(config, [cir], 1, log.isPeriodic);
    receptions.push([...receptionRules(config, padded, window)]);
    if (!log.isPeriodic) crops.push(cropOf(chains[0], window));
    return {
      line,
      ...describeChain(chains[0]),
      reportedFirstPathTap,
      labels,
      referenceTap: window.referenceTap,
      bitmap: window.bitmap,
      report: { octets: report.hex.length / 2, hex: report.hex },
    };
  });
  findings.push(...onceEach(receptions), ...cropRules(crops));
  return { kind: log.kind, tapCount: log.tapCount, tapNs: log.tapNs, ...aboutLog(log), frames, findings };
}
