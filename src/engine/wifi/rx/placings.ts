import { steps, sum } from '../../core/collections';
import { channelCount, type Bandwidth } from '../spec/band';
import { LegacyChannel } from './legacy-channel';

/**
 * Each way in which the found channels may lie in a PPDU: which of its 20 MHz channels each then is, and where its centre.
 * An amplifier makes weak copies of the duplicated preamble beside the band, so `fitting` is the power on those that are sent.
 */
export function placingsOf(
  found: LegacyChannel[],
  bandwidth: Bandwidth,
  isSent: (channel: number) => boolean,
) {
  const lowestMhz = found[0].centreMhz;
  const offsets = found.map(({ centreMhz }) => (centreMhz - lowestMhz) / 20);
  return steps(-offsets[offsets.length - 1], 1, channelCount(bandwidth) - 1).map((first) => {
    const placed = offsets.map((offset) => first + offset);
    return {
      placed,
      centreMhz: lowestMhz + bandwidth / 2 - 10 - 20 * first,
      fitting: sum(found.map(({ power }, n) => (isSent(placed[n]) ? power : 0))),
    };
  });
}
