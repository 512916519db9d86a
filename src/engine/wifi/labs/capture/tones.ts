import type { Values } from '../../../bits/format';
import { steps } from '../../../core/collections';
import { placeOfCode } from '../../ppdu/naming';
import { userOfInfo } from '../../ppdu/trigger';
import { subblockCentre, subblockCount, type Bandwidth } from '../../spec/band';
import { druAt } from '../../spec/dru/plan';
import { heTones } from '../../spec/he-tones';
import { ruAt } from '../../spec/mru';
import type { RuSize } from '../../spec/ru-sizes';
import { rusOfUser } from '../../spec/trigger/user-info';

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
  const ru = ruAt(bandwidth, size, placeOfCode({ size, index, block: 0 }, subblock, null).index);
  return ru && (isHe ? heTones(ru, bandwidth, size.endsWith('996')) : ru);
}

function distributedTones(bandwidth: Bandwidth, info: Values): Tones | undefined {
  const user = userOfInfo({ ...info, mcs: 0 });
  return user?.dbw ? druAt(bandwidth, user.dbw, user.block, user.size as RuSize, user.index) : undefined;
}

/** The tones of each user of a decoded Trigger that has an RU in its band. */
export function tonesOfTrigger({ bandwidthMhz, users = [] }: Values) {
  if (!bandwidthMhz) return undefined;
  const bandwidth = bandwidthMhz as Bandwidth;
  const placed = (users as Values[]).flatMap((user) => {
    if (!user.size) return [];
    // The random-access RUs of one field share a lane.
    const found = rusOfUser(bandwidth, user).flatMap(
      (one) => (one.type === 'dru' ? distributedTones : regularTones)(bandwidth, one) ?? [],
    );
    const [tones, pilots] = [found.flatMap((ru) => ru.tones), found.flatMap((ru) => ru.pilots)];
    return found.length ? [{ user, tones, pilots, ltf: null }] : [];
  });
  return placed.length ? { bandwidth, users: placed } : undefined;
}
