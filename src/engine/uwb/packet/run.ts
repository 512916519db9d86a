import { bitsOf } from '../../bits/bits';
import { encode } from '../../bits/encode';
import { indices } from '../../core/collections';
import { error } from '../../core/finding';
import { supportOf } from '../../core/param';
import { summarizeFields, totalTicks } from '../../core/timeline';
import { complexBuffer } from '../../dsp/complex';
import { correlatePeriodic } from '../../dsp/correlate';
import { dbOfPower } from '../../dsp/decibel';
import { seededRandom } from '../../dsp/random';
import { preambleCode, pulseCount, SPREADING } from '../codes';
import { waveformOf } from '../link/air';
import { PHR, phrValues } from '../phr';
import { SENS_FIELD } from '../sources';
import { CHIP_NS, CHIP_RATE_MHZ } from '../units';
import { params, type PacketConfig } from './lab';
import { buildPacket } from './structure';

export function codeRules(config: Pick<PacketConfig, 'codeIndex' | 'format'>) {
  if (preambleCode(config.codeIndex).length === 91 || config.format === 0) return [];
  const message = `Code ${config.codeIndex} has length 127, which is for SENS0 only. SENS${config.format} takes codes 25 to 32.`;
  return [error('codeIndex', message, SENS_FIELD, { label: 'Use code 25', patch: { codeIndex: 25 } })];
}

function supportOfChoices(config: PacketConfig) {
  const keys = ['format', 'codeIndex', 'psr', 'sfd', 'ssr', 'segments', 'rateMbps'] as const;
  const used = keys.filter((key) => key !== 'rateMbps' || config.format !== 0);
  return Object.fromEntries(used.map((key) => [key, supportOf(params[key], config[key])]));
}

export function run(config: PacketConfig) {
  const code = preambleCode(config.codeIndex);
  const pulses = pulseCount(code);
  const phr = config.format === 0 ? undefined : encode(PHR, phrValues(config.payloadOctets));
  const random = seededRandom(config.seed);
  const octets = indices(config.payloadOctets).map(() => Math.floor(256 * random()));
  const timeline = buildPacket(config, phr && { phrBits: bitsOf(phr.bits), octets });
  const totalChips = totalTicks(timeline.spans);
  const symbolChips = code.length * SPREADING;
  const autocorrelation = correlatePeriodic(
    { ...complexBuffer(code.length), re: Float32Array.from(code) },
    code,
  ).re;

  const result = {
    fields: summarizeFields(timeline),
    totalChips,
    durationNs: totalChips * CHIP_NS,
    rmarkerChip: timeline.markers[0].tick,
    rmarkerNs: timeline.markers[0].tick * CHIP_NS,
    symbolChips,
    symbolNs: symbolChips * CHIP_NS,
    code: {
      length: code.length,
      pulses,
      peakSidelobe: Math.max(...autocorrelation.subarray(1).map(Math.abs)),
    },
    meanPrfMhz: (pulses / symbolChips) * CHIP_RATE_MHZ,
    processingGainDb: dbOfPower(pulses * config.ssr),
    support: supportOfChoices(config),
    phrBits: phr?.bits ?? null,
  };
  return { result, plot: { timeline, code, autocorrelation, phr }, findings: codeRules(config) };
}

export function transmit(config: PacketConfig) {
  const { plot, findings } = run(config);
  return {
    waveform: waveformOf(plot.timeline, config.kaiserBeta, `UWB SENS${config.format} packet`),
    findings,
  };
}
