import type { Values } from '../../../bits/format';
import { steps } from '../../../core/collections';
import { subblockCentre, subblockCount, type Bandwidth } from '../../spec/band';
import { heTones } from '../../spec/he-tones';
import { rusOf } from '../../spec/mru';
import type { RuSize } from '../../spec/ru-sizes';
import { place } from '../dru/place';
import { userOf } from '../dru/uplink/allocation';

interface Tones {
  tones: number[];
  pilots: number[];
}

const CENTRE_INDEX = 19;

function regularTones(bandwidth: Bandwidth, user: Values): Tones | undefined {
  const [size, index, subblock] = [String(user.size) as RuSize, Number(user.index), Number(user.subblock)];
  const isHe = user.variant === 'HE' && bandwidth >= 80;
  if (isHe && size === '26' && index === CENTRE_INDEX && subblock < subblockCount(bandwidth)) {
    const shifted = (tones: number[]) => tones.map((tone) => tone + subblockCentre(bandwidth, subblock));
    return { tones: shifted([...steps(-16, 1, -4), ...steps(4, 1, 16)]), pilots: shifted([-10, 10]) };
  }
  // The index counts inside the narrowest span that holds the size: 80, 160 or 320 MHz.
  const spanMhz = ([80, 160, 320] as const).find((mhz) => rusOf(mhz, size).length) ?? 320;
  const perSpan = rusOf(spanMhz, size).at(-1)?.index ?? 0;
  const span = Math.floor((80 * subblock) / spanMhz);
  const ru = rusOf(bandwidth, size).find((one) => one.index === span * perSpan + index);
  return ru && (isHe ? heTones(ru, bandwidth, size.endsWith('996')) : ru);
}

/** The tones of each user of a decoded Trigger that has an RU in its band. */
export function tonesOfTrigger({ bandwidthMhz, users = [] }: Values) {
  if (!bandwidthMhz) return undefined;
  const bandwidth = bandwidthMhz as Bandwidth;
  const placed = (users as Values[]).flatMap((user) => {
    if (!user.size) return [];
    const distributed = user.type === 'dru' ? userOf({ ...user, mcs: 0 }) : undefined;
    const dru = distributed && place(bandwidth, distributed, 0);
    const found =
      user.type === 'dru'
        ? dru && { tones: dru.tones, pilots: dru.unit.pilots.map((pilot) => pilot + dru.shift) }
        : regularTones(bandwidth, user);
    return found ? [{ user, tones: found.tones, pilots: found.pilots, ltf: null }] : [];
  });
  return placed.length ? { bandwidth, users: placed } : undefined;
}
