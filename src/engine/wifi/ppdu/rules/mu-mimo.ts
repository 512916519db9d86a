import { indices, sum } from '../../../core/collections';
import { error, type Finding } from '../../../core/finding';
import { listed } from '../../../core/words';
import { channelCount, subblockOf } from '../../spec/band';
import { isLarge, type RuSize } from '../../spec/ru-sizes';
import { SPATIAL_CONFIGURATION } from '../../spec/sig/sources';
import { MAX_STREAMS, MAX_STREAMS_IN_MU_MIMO, spatialCodeOf } from '../../spec/sig/spatial';
import { BE_BASE, motion } from '../../spec/sources';
import { TRIGGER_FRAME } from '../../spec/trigger/sources';
import type { PlannedUser } from '../loads';
import { filledRu, unpunctured } from '../seating';
import { hasRus, isCoBf, type TxVector } from '../vector';
import { knowsOfAll, userError, type Case } from './case';
import { USE_LDPC } from './rate';
import { areComparable } from './trigger-based';

/** Motion #196: the RUs that may carry MU-MIMO in an OFDMA PPDU, always and if it is punctured. */
const UHR_SIZES: Record<number, [always: RuSize[], punctured: RuSize[]] | undefined> = {
  160: [['996'], ['484+242']],
  320: [
    ['2x996', '3x996'],
    ['996+484', '2x996+484'],
  ],
};

const streamSource = ({ phy }: TxVector) => (phy === 'EHT' ? SPATIAL_CONFIGURATION : motion(191));

/** In the downlink, one Spatial Configuration code gives the streams of all users of an RU. */
function* downlinkStreamRules({ vector }: Case, { sharers }: PlannedUser): Generator<Finding> {
  const streams = sharers.map(({ user }) => user.streams);
  if (spatialCodeOf(vector.phy, streams) >= 0) return;
  const source = streamSource(vector);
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

/** A Trigger gives each user its first stream. */
function* uplinkStreamRules(of: Case): Generator<Finding> {
  const { vector, plan } = of;
  const endOf = ({ firstStream, user }: PlannedUser) => firstStream + user.streams;
  const known = plan.users.filter(
    ({ ru, sharers }) => !ru.dru && knowsOfAll(of, sharers, 'streams', 'firstStream'),
  );
  for (const one of known) {
    const { position, firstStream, ru } = one;
    const rival = known.find(
      (other) =>
        other.position < position &&
        other.ru === ru &&
        other.firstStream < endOf(one) &&
        firstStream < endOf(other),
    );
    if (endOf(one) > MAX_STREAMS)
      yield userError(
        position,
        `it would send stream ${endOf(one)} of its RU, but ${MAX_STREAMS} are the most`,
        streamSource(vector),
      );
    else if (rival)
      yield userError(
        position,
        `stream ${Math.max(firstStream, rival.firstStream) + 1} of its RU is also that of user ${rival.position + 1}`,
        TRIGGER_FRAME,
      );
  }
}

/** Whether a TB PPDU may be one of MU-MIMO without OFDMA: all its users have the RU that fills it. */
function mayBeNonOfdma({ vector, plan: { users }, knows }: Case): boolean {
  const [{ ru }] = users;
  const unused = indices(channelCount(vector.bandwidth)).filter((channel) => !ru.channels.includes(channel));
  const filled = filledRu(knows('punctured') ? vector : { ...vector, punctured: unused });
  return vector.ppdu === 'tb' && ru === filled && users.every((other) => other.ru === ru);
}

function* uhrOfdmaRules(of: Case, groups: PlannedUser[]): Generator<Finding> {
  const { vector, plan } = of;
  const { bandwidth } = vector;
  const [always = [], ifPunctured = []] = UHR_SIZES[bandwidth] ?? [];
  const mayBePunctured = !of.knows('punctured') || unpunctured(vector).length < channelCount(bandwidth);
  const allowed = mayBePunctured ? [...always, ...ifPunctured] : always;
  for (const { ru, sharers } of groups) {
    // It is the second user that makes it MU-MIMO.
    const { position } = sharers[1];
    const shared = `user ${sharers[0].position + 1} has the same RU`;
    if (!allowed.length)
      yield userError(
        position,
        `${shared}, but UHR has MU-MIMO inside OFDMA at 160 and 320 MHz only`,
        motion(196),
      );
    else if (!allowed.includes(ru.size))
      yield userError(
        position,
        `${shared}, but in this PPDU UHR has MU-MIMO on ${listed(allowed)} tones, not on ${ru.size}`,
        motion(196),
      );
    const subblocks = ru.channels.map(subblockOf);
    const neighbour = plan.users.find(
      (other) =>
        other.ru !== ru &&
        areComparable(of, ru, other.ru) &&
        other.ru.channels.some((channel) => subblocks.includes(subblockOf(channel))),
    );
    if (neighbour && allowed.includes(ru.size))
      yield userError(
        neighbour.position,
        `an 80 MHz is either MU-MIMO or OFDMA, and the ${ru.size}-tone RU of user ${position + 1} has MU-MIMO there`,
        motion(196),
      );
  }
  if (groups.length > 2)
    yield error('users', `${groups.length} RUs carry MU-MIMO, but UHR allows two.`, motion(196));
}

export function* muMimoRules(of: Case): Generator<Finding> {
  const { vector, plan, knows, knowsOf } = of;
  const sharing = plan.users.filter(({ sharers }) => sharers.length > 1);
  const groups = sharing.filter(({ position, sharers }) => sharers[0].position === position);
  if (vector.ppdu === 'tb') yield* uplinkStreamRules(of);
  for (const group of groups) {
    if (vector.ppdu !== 'tb' && knowsOfAll(of, group.sharers, 'streams'))
      yield* downlinkStreamRules(of, group);
    if (vector.phy === 'EHT' && !isLarge(group.ru.size))
      yield userError(
        group.sharers[1].position,
        `MU-MIMO takes 242 tones or more, not ${group.ru.size}`,
        BE_BASE.at('MU-MIMO'),
      );
  }
  if (vector.phy !== 'UHR') return;
  for (const { position, user } of sharing) {
    const [what, source] =
      knows('coordination') && isCoBf(vector) ? ['Co-BF', motion(173)] : ['MU-MIMO in UHR', motion(325)];
    if (knowsOf(position, 'coding') && user.coding === 'bcc')
      yield userError(position, `${what} takes LDPC`, source, ...USE_LDPC);
  }
  if (groups.length && hasRus(vector) && !mayBeNonOfdma(of)) yield* uhrOfdmaRules(of, groups);
}
