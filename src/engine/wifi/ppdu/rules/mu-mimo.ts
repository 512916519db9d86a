import { sum } from '../../../core/collections';
import { error, type Finding } from '../../../core/finding';
import { listed } from '../../../core/words';
import { channelCount, subblockOf } from '../../spec/band';
import { ruName } from '../../spec/mru';
import type { RuSize } from '../../spec/ru-sizes';
import { SPATIAL_CONFIGURATION } from '../../spec/sig/sources';
import { MAX_STREAMS, MAX_STREAMS_IN_MU_MIMO, spatialCodeOf } from '../../spec/sig/spatial';
import { motion } from '../../spec/sources';
import type { PlannedUser } from '../loads';
import type { Plan } from '../plan';
import { isCoBf, type TxVector } from '../vector';
import { userError } from './users';

/** Motion #196: the RUs that may carry MU-MIMO in an OFDMA PPDU, always and if it is punctured. */
const UHR_SIZES: Record<number, [always: RuSize[], punctured: RuSize[]] | undefined> = {
  160: [['996'], ['484+242']],
  320: [
    ['2x996', '3x996'],
    ['996+484', '2x996+484'],
  ],
};

function* streamRules(vector: TxVector, { sharers }: PlannedUser): Generator<Finding> {
  const streams = sharers.map(({ user }) => user.streams);
  if (spatialCodeOf(vector.phy, streams) >= 0) return;
  const source = vector.phy === 'EHT' ? SPATIAL_CONFIGURATION : motion(191);
  const greedy = sharers.find(({ user }) => user.streams > MAX_STREAMS_IN_MU_MIMO);
  if (greedy) {
    yield userError(greedy.position, 'a user of MU-MIMO has at most four streams', source, 'Use four', {
      streams: 4,
    });
  } else if (sum(streams) > MAX_STREAMS) {
    yield userError(
      sharers[0].position,
      `its RU carries ${sum(streams)} streams, but ${MAX_STREAMS} are the most`,
      source,
    );
  } else if (!isCoBf(vector)) {
    const sorted = sharers.toSorted((a, b) => b.user.streams - a.user.streams);
    const patch = Object.fromEntries(sharers.map(({ position }, n) => [`users.${position}`, sorted[n].user]));
    const message = `No Spatial Configuration has ${streams.join('+')} streams: users with more streams come first.`;
    yield error('users', message, source, { label: 'Sort the users', patch });
  }
}

function* uhrOfdmaRules({ bandwidth }: TxVector, plan: Plan, groups: PlannedUser[]): Generator<Finding> {
  const [always = [], ifPunctured = []] = UHR_SIZES[bandwidth] ?? [];
  const allowed = plan.channels.length < channelCount(bandwidth) ? [...always, ...ifPunctured] : always;
  for (const { ru, position } of groups) {
    if (!allowed.length)
      yield userError(position, 'UHR has MU-MIMO inside OFDMA at 160 and 320 MHz only', motion(196));
    else if (!allowed.includes(ru.size))
      yield userError(
        position,
        `in this PPDU, UHR has MU-MIMO on ${listed(allowed)} tones, not on ${ru.size}`,
        motion(196),
      );
    const subblocks = ru.channels.map(subblockOf);
    const neighbour = plan.users.find(
      (other) =>
        other.ru !== ru && other.ru.channels.some((channel) => subblocks.includes(subblockOf(channel))),
    );
    if (neighbour && allowed.includes(ru.size))
      yield userError(
        neighbour.position,
        `an 80 MHz is either MU-MIMO or OFDMA, and ${ruName(ru)} has MU-MIMO there`,
        motion(196),
      );
  }
  if (groups.length > 2)
    yield error('users', `${groups.length} RUs carry MU-MIMO, but UHR allows two.`, motion(196));
}

export function* muMimoRules(vector: TxVector, plan: Plan): Generator<Finding> {
  const sharing = plan.users.filter(({ sharers }) => sharers.length > 1);
  const groups = sharing.filter(({ position, sharers }) => sharers[0].position === position);
  for (const group of groups) yield* streamRules(vector, group);
  if (vector.phy !== 'UHR') return;
  for (const { position } of sharing.filter(({ load }) => load.coding === 'bcc')) {
    const [what, source] = isCoBf(vector) ? ['Co-BF', motion(173)] : ['MU-MIMO in UHR', motion(325)];
    yield userError(position, `${what} takes LDPC`, source, 'Use LDPC', { coding: 'ldpc' });
  }
  if (vector.ppdu === 'ofdma') yield* uhrOfdmaRules(vector, plan, groups);
}
