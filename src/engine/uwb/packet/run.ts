import { bitsOf } from '../../bits/bits';
import { encode } from '../../bits/encode';
import { indices } from '../../core/collections';
import { supportOf } from '../../core/param';
import { summarizeFields, totalTicks } from '../../core/timeline';
import { complexBuffer } from '../../dsp/complex';
import { correlatePeriodic } from '../../dsp/correlate';
import { dbOfPower } from '../../dsp/decibel';
import { seededRandom } from '../../dsp/random';
import { preambleCode, pulseCount, SPREADING } from '../codes';
import { waveformOf } from '../link/air';
import { PHR, phrValues } from '../phr';
import { packetRules } from '../profile/packet-rules';
import { CHIP_NS, CHIP_RATE_MHZ } from '../units';
import { params, type PacketConfig } from './lab';
import { buildPacket } from './structure';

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
  return { result, plot: { timeline, code, autocorrelation, phr }, findings: packetRules(config) };
}

export function transmit(config: PacketConfig) {
  const { plot, findings } = run(config);
  return {
    waveform: waveformOf(plot.timeline, config.kaiserBeta, `UWB SENS${config.format} packet`),
    findings,
  };
}
