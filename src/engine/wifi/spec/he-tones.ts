import { subblockCentre, subblockCount, type Bandwidth } from './band';
import type { Ru } from './mru';

type Tones = Pick<Ru, 'tones' | 'pilots'>;

const INNER_TONES = 256;

/** An RU of 80 MHz or more as HE has it. IEEE 802.11be moved the RUs of the inner 40 MHz towards the centre, so that each lies in one channel. */
export function heTones({ tones, pilots }: Tones, bandwidth: Bandwidth, isWhole: boolean): Tones {
  const outwards = (by: number) => (tone: number) => {
    const centre = subblockCentre(bandwidth, Math.floor(tone / 1024 + subblockCount(bandwidth) / 2));
    return Math.abs(tone - centre) < INNER_TONES ? tone + by * Math.sign(tone - centre) : tone;
  };
  return { tones: isWhole ? tones : tones.map(outwards(5)), pilots: pilots.map(outwards(6)) };
}
