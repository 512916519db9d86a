import { TAIL_BITS } from '../../coding/convolutional';
import { preambleCode, pulseCount, sfdSequence, SPREADING } from '../codes';
import { BURSTS, burstChips, type RateMbps } from '../packet/rates';
import { PHR } from '../phr';
import { OSR } from '../units';
import type { PacketProfile } from './packet';

const shapes = new Map<number, { chips: number; pulses: number }>();

/** Kept, since a room asks for it with every report. */
function symbolOf(codeIndex: number) {
  let shape = shapes.get(codeIndex);
  if (!shape) {
    const code = preambleCode(codeIndex);
    shapes.set(codeIndex, (shape = { chips: code.length * SPREADING, pulses: pulseCount(code) }));
  }
  return shape;
}

export const pulsesPerSymbol = (codeIndex: number) => symbolOf(codeIndex).pulses;
const chipsPerSymbol = (codeIndex: number) => symbolOf(codeIndex).chips;
export const tapsPerSymbol = (codeIndex: number) => OSR * chipsPerSymbol(codeIndex);

/** Of a PHR and a payload. */
export const dataChips = (octets: number, rateMbps: RateMbps) =>
  ((PHR.length ?? 0) + 8 * octets + 2 * TAIL_BITS) * 4 * burstChips(BURSTS[rateMbps]);

/**
 * The length of a sensing packet without building it. SENS0 has no payload. `gapSymbols` lie between two segments,
 * and are more than one where the carrier changes there.
 */
export function sensingPacketChips(packet: PacketProfile, payloadOctets: number, gapSymbols = 1): number {
  const { format, psr, sfd, ssr, segments } = packet;
  const gaps = 1 + (segments - 1) * gapSymbols + Number(format === 1);
  const symbols = psr + sfdSequence(sfd).length + gaps + segments * ssr;
  return (
    symbols * chipsPerSymbol(packet.codeIndex) + (format ? dataChips(payloadOctets, packet.rateMbps) : 0)
  );
}
