import { sum } from '../../core/collections';
import { count } from '../../core/words';
import { within, type Work } from '../../core/work';
import { powerOf } from '../../dsp/complex';
import { withScratch } from '../../dsp/kernel';
import { total } from '../../dsp/statistics';
import type { Recording } from '../../files/iq/recording';
import type { PlannedUser } from '../ppdu/loads';
import type { Plan } from '../ppdu/plan';
import { gridOf, tonesOf } from '../ppdu/tones';
import type { TxUser } from '../ppdu/vector';
import { isLtfKnown } from '../spec/ofdm/training';
import { MAX_STREAMS } from '../spec/sig/spatial';
import type { Arrival } from './demodulator';
import { equalizePpdu, type PpduReception } from './equalize';
import { faultsOf } from './faults';
import { receiveUser, type UserReception } from './user';

/** One user of a PPDU: its reception, or why it has none. A reception may have a problem too. */
export interface UserData {
  user: TxUser;
  planned?: PlannedUser;
  reception?: UserReception;
  problem?: string;
  faults?: ReturnType<typeof faultsOf>;
}

export interface PpduData {
  plan: Plan;
  arrival: Arrival;
  /** By the vector's users. */
  users: UserData[];
  reception?: PpduReception;
  /** Whether the LTF's signs had to be taken from the LTF itself. */
  hasLearntLtf: boolean;
}

/** Why a user cannot be received, whatever the samples hold. */
function obstacleTo(
  plan: Plan,
  user: PlannedUser,
  { rateHz, channels }: Recording,
  arrival: Arrival,
): string | undefined {
  const { tones } = tonesOf(plan, user);
  const { fftNs } = gridOf(plan);
  const farthestHz = Math.max(
    ...[tones[0], tones[tones.length - 1]].map((tone) =>
      Math.abs(arrival.frequencyHz + (1e9 * tone) / fftNs),
    ),
  );
  const streams = user.load.streamBits.length;
  // At one sample for each hertz of bandwidth, a frequency offset may fold the outermost tones over, which does no harm.
  if (farthestHz > 0.52 * rateHz)
    return `Its tones reach ${Math.ceil(farthestHz / 1e6)} MHz from the centre, but the recording only ${rateHz / 2e6}.`;
  if (streams > channels)
    return `Its ${streams} streams take a recording of ${streams} channels, and this one has ${channels}.`;
  if (user.ruStreams > Math.min(plan.ltfCount, MAX_STREAMS))
    return `${count(plan.ltfCount, 'LTF symbol')} cannot tell ${user.ruStreams} streams apart.`;
  return undefined;
}

/** What keeps a user's frames from being right, where more can be said than that they are not. */
function problemOf(
  plan: Plan,
  user: PlannedUser,
  own: UserReception,
  symbolsHeld: number,
): string | undefined {
  const { mpdus, ru, codec } = own;
  const missing = codec.symbols + gridOf(plan).leadSymbols - symbolsHeld;
  if (missing > 0) return `The samples end ${count(missing, 'symbol')} before its Data field does.`;
  if (mpdus.some(({ fcsOk }) => fcsOk)) return undefined;
  const power =
    sum(ru.channel.map((row) => total(powerOf(row[user.firstStream])))) / ru.tones.dataTones.length;
  if (!(power > 0.2 * ru.noise)) return 'Its tones hold no signal.';
  if (user.ruStreams > ru.channel.length && !own.isExact)
    return `Its RU carries ${user.ruStreams} streams, which ${count(ru.channel.length, 'channel')} cannot tell apart.`;
  if (mpdus.length) return undefined;
  return own.isExact
    ? 'Its PSDU holds no A-MPDU.'
    : 'No MPDU delimiter was found: the bits are wrong, or they are no A-MPDU.';
}

function* receiveAll(
  recording: Recording,
  arrival: Arrival,
  plan: Plan,
  { learnsLtf, seeksFaults, mostSymbols }: { learnsLtf: boolean; seeksFaults: boolean; mostSymbols?: number },
): Work<PpduData> {
  const users = plan.vector.users.map((user, position): UserData => {
    const planned = plan.users.find((one) => one.position === position);
    return {
      user,
      planned,
      problem: planned
        ? obstacleTo(plan, planned, recording, arrival)
        : `${plan.refused.get(position) ?? 'It has no place in the PPDU'}.`,
    };
  });
  const wanted = users.flatMap((one) => (one.planned && !one.problem ? [{ one, planned: one.planned }] : []));
  const data = { plan, arrival, users, hasLearntLtf: learnsLtf };
  if (!wanted.length) return data;
  const all = wanted.map(({ planned }) => planned);
  const reception = yield* within(
    0,
    0.3,
    equalizePpdu(recording, arrival, plan, all, { learnsLtf, mostSymbols }),
  );
  if (!reception || reception.symbolsHeld <= gridOf(plan).leadSymbols) {
    for (const { one } of wanted) one.problem = 'The samples end before its Data field.';
    return data;
  }
  const receptions = new Map<PlannedUser, UserReception>();
  for (const [n, { one, planned }] of wanted.entries()) {
    const [from, to] = [n, n + 1].map((edge) => 0.3 + (0.7 * edge) / wanted.length);
    one.reception = yield* within(from, to, receiveUser(plan, planned, reception));
    one.problem = mostSymbols
      ? `After ${count(mostSymbols, 'symbol')} its signal breaks off or is hit by another, so the rest is not read.`
      : problemOf(plan, planned, one.reception, reception.symbolsHeld);
    receptions.set(planned, one.reception);
  }
  for (const radio of seeksFaults ? plan.transmitters : []) {
    const faults = withScratch(() => faultsOf(plan, radio, receptions));
    for (const { position } of radio.users) users[position].faults = faults;
    yield 1;
  }
  return { ...data, reception };
}

export const goodFramesIn = ({ users }: PpduData) =>
  sum(users.map(({ reception }) => reception?.mpdus.filter(({ fcsOk }) => fcsOk).length ?? 0));

/** The Data field of a PPDU whose plan and arrival are known, from its SIG fields or from the Trigger that asked for it. */
export function* receiveData(
  recording: Recording,
  arrival: Arrival,
  plan: Plan,
  seeksFaults = true,
): Work<PpduData> {
  const { vector, giLtf } = plan;
  const isDoubtful = vector.ppdu !== 'non-ht' && !isLtfKnown(vector.bandwidth, giLtf.size);
  const options = { learnsLtf: isDoubtful && giLtf.size === 1, seeksFaults };
  let best = yield* receiveAll(recording, arrival, plan, options);
  function* alsoWith(other: { learnsLtf?: boolean; mostSymbols?: number }) {
    const again = yield* receiveAll(recording, arrival, plan, { ...options, ...other });
    if (goodFramesIn(again) > goodFramesIn(best)) best = again;
  }
  if (
    isDoubtful &&
    !options.learnsLtf &&
    !best.users.some(({ reception }) => reception?.isExact && reception.mpdus.length)
  )
    yield* alsoWith({ learnsLtf: true });
  // What follows a break spoils the estimates of noise, gain and clock for the frames before it.
  const mostSymbols = best.reception?.steadySymbols;
  if (
    mostSymbols &&
    vector.ppdu !== 'non-ht' &&
    best.users.some(({ reception }) => reception && !reception.isWhole)
  )
    yield* alsoWith({ mostSymbols });
  return best;
}
