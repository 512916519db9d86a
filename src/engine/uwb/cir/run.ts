import { clamp, sum } from '../../core/collections';
import { warning } from '../../core/finding';
import type { RunContext } from '../../core/lab';
import { count } from '../../core/words';
import { powerOf, type ComplexBuffer } from '../../dsp/complex';
import { dbOfPower } from '../../dsp/decibel';
import type { CirLog } from '../../files/cir/log';
import { preambleCode, pulseCount } from '../codes';
import { ASSUMED } from '../sources';
import { TAP_NS } from '../units';
import type { Chain } from './detect';
import { estimateCir, receiveFolded } from './estimate';
import type { CirConfig } from './lab';
import { aboutLog, capturedShare, describeChains, locate, measure } from './measure';
import { buildParameters, rebuild } from './report';
import { zeroDbLsb } from './synthesize';
import { configRules, cropOf, cropRules, receptionRules } from './window';

/** How many frames of a log the overview shows at once. */
const OVERVIEW_FRAMES = 48;

/** Stands in for minus infinity. */
const SILENCE_DB = -200;

function simulated(config: CirConfig) {
  const code = preambleCode(config.codeIndex);
  const pulses = pulseCount(code);
  const cirs = receiveFolded(config).map((folded) => estimateCir(folded, code));
  return { cirs, antennas: config.antennas, unitLsb: zeroDbLsb(config.ssr, pulses) };
}

/** The reported taps of the frames around `frame`, each from its own window. */
function overviewOf(config: CirConfig, log: CirLog, frame: number) {
  const firstFrame = frame - (frame % OVERVIEW_FRAMES);
  const rows = log.frames
    .slice(firstFrame, firstFrame + OVERVIEW_FRAMES)
    .map(({ cir, reportedFirstPathTap }) => {
      const { padded, window } = locate(config, [cir], log.isPeriodic);
      const [[chain], { startTap, bitmap }] = [padded, window];
      const levelAt = (bit: number) =>
        Math.max(0, dbOfPower(chain.power[(startTap + bit) % chain.power.length]));
      const windowDb = Float32Array.from(bitmap, (set, bit) => (set === '1' ? levelAt(bit) : NaN));
      return { windowDb, firstPathTap: chain.firstPathTap, reportedFirstPathTap };
    });
  return { firstFrame, rows };
}

/** The power of the error in the rebuilt taps over their own. Null if there is no error. */
function rebuiltErrorDb(chains: Chain[], taps: number[], rebuilt: ComplexBuffer[]): number | null {
  const overAll = (term: (chain: Chain, back: ComplexBuffer, tap: number, n: number) => number) =>
    sum(chains.map((chain, c) => sum(taps.map((tap, n) => term(chain, rebuilt[c], tap, n)))));
  const error = overAll(
    ({ cir }, back, tap, n) => (cir.re[tap] - back.re[n]) ** 2 + (cir.im[tap] - back.im[n]) ** 2,
  );
  return error ? dbOfPower(error / overAll(({ power }, _, tap) => power[tap])) : null;
}

export function run(config: CirConfig, { file: log }: RunContext<CirLog> = {}) {
  const frame = log ? clamp(config.frame, 0, log.frames.length - 1) : 0;
  const { cirs, antennas, unitLsb } = log
    ? { cirs: [log.frames[frame].cir], antennas: 1, unitLsb: 1 }
    : simulated(config);
  const isPeriodic = log?.isPeriodic ?? true;
  const { chains, padded, window, report } = measure(config, cirs, antennas, isPeriodic);
  const rebuilt = rebuild(report.values);
  const parameters = buildParameters(config, window);
  const tapCount = cirs[0].re.length;

  const findings = [
    ...(log?.findings ?? []),
    ...configRules(config, isPeriodic ? tapCount : Infinity),
    ...receptionRules(config, padded, window),
    ...cropRules(isPeriodic ? [] : [cropOf(chains[0], window)]),
  ];
  if (log && frame !== config.frame) {
    const message = `The log has ${count(log.frames.length, 'frame')}, so frame ${frame} is shown.`;
    findings.push(
      warning('frame', message, ASSUMED.logLayout, { label: `Go to frame ${frame}`, patch: { frame } }),
    );
  }

  const result = {
    tapCount,
    tapNs: log?.tapNs ?? TAP_NS,
    referenceTap: window.referenceTap,
    startTap: window.startTap,
    bitmap: window.bitmap,
    reportedTaps: window.taps.length,
    capturedEnergy: capturedShare(padded, window.taps),
    rebuiltErrorDb: rebuiltErrorDb(padded, window.taps, rebuilt.chains),
    chains: describeChains(chains, antennas),
    report: { bitCount: report.bits.length, octets: report.hex.length / 2, hex: report.hex },
    parameters: { hex: parameters.hex },
    log: log
      ? {
          name: log.name,
          frameCount: log.frames.length,
          frame,
          reportedFirstPathTap: log.frames[frame].reportedFirstPathTap,
          labels: log.frames[frame].labels ?? {},
          ...aboutLog(log),
        }
      : null,
  };

  const levelOf = (power: number) => Math.max(SILENCE_DB, dbOfPower(power / unitLsb ** 2));
  const plot = {
    report,
    parameters,
    tapsFromReference: rebuilt.tapsFromReference,
    chains: chains.map((chain, c) => ({
      levelsDb: chain.power.map(levelOf),
      rebuiltDb: powerOf(rebuilt.chains[c]).map(levelOf),
      noiseDb: levelOf(chain.noisePower),
      thresholdDb: levelOf(chain.thresholdPower),
    })),
    overview: log && overviewOf(config, log, frame),
  };
  return { result, plot, findings };
}
