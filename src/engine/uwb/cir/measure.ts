import { sum } from '../../core/collections';
import type { ComplexBuffer } from '../../dsp/complex';
import { dbOfPower } from '../../dsp/decibel';
import { total } from '../../dsp/statistics';
import type { CirLog } from '../../files/cir/log';
import { detect, type Chain } from './detect';
import type { CirConfig } from './lab';
import { encodeReport } from './report';
import { configRules, placeWindow, receptionRules } from './window';

/** Takes the CIRs of one packet, simulated or logged, through detection, window and report. */
export function measure(config: CirConfig, cirs: ComplexBuffer[], antennas: number) {
  const chains = cirs.map((cir) => detect(cir, config.thresholdDb));
  const window = placeWindow(config, chains);
  return { chains, window, report: encodeReport(config, chains, antennas, window) };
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

/** Every frame of a log under one config. */
export function measureLog(config: CirConfig, log: CirLog) {
  const findings = [...log.findings, ...configRules(config, log.tapCount)];
  const frames = log.frames.map(({ cir, line, reportedFirstPathTap }, i) => {
    const { chains, window, report } = measure(config, [cir], 1);
    for (const finding of receptionRules(config, chains, window))
      findings.push({ ...finding, path: `frames.${i}` });
    return {
      line,
      ...describeChain(chains[0]),
      reportedFirstPathTap,
      referenceTap: window.referenceTap,
      bitmap: window.bitmap,
      report: { octets: report.hex.length / 2, hex: report.hex },
    };
  });
  return { kind: log.kind, tapCount: log.tapCount, tapNs: log.tapNs, frames, findings };
}
