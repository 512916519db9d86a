import { stage } from '../../core/stage';
import { ascending, clamp } from '../../core/collections';
import { DataCodec } from '../spec/data/codec';
import { durationOf } from '../spec/fields';
import { FIRST_SIG_SYMBOL, MAX_SIG_SYMBOLS, sigBitsPerSymbol, sigMappings } from '../spec/sig/mappings';
import { contentChannelOf } from '../spec/sig/ru-allocation';
import { sent, type SentWord } from '../spec/sig/sent';
import { MAX_STREAMS } from '../spec/sig/spatial';
import { isAmbiguous, signalExtensionNs } from '../spec/timing';
import { closingFields, giLtfOf, preambleFields, symbolNsOf } from './duration';
import type { PlannedUser } from './loads';
import { outlinePpdu } from './outline';
import { contentChannels, type Signalled } from './signalling';
import { hasSig, isCoBf, isCoordinated, isCoSr, isHe, type TxVector } from './vector';
import { sentElrSig, sentHeSigA, sentLSigOf, sentUSigs } from './words';

/** One radio that sends a part of the PPDU: the only one, a station of a TB PPDU, or an AP of Co-BF or Co-SR. */
export interface Transmitter {
  name: string;
  users: PlannedUser[];
  channels: number[];
  /** The streams that its chains carry, from 0. Mapping is direct. */
  streams: number[];
  /** U-SIG, or HE-SIG-A. */
  uSigs: SentWord[];
  /** The content channels, or ELR-SIG. */
  sigs: SentWord[];
}

const streamsOf = (users: PlannedUser[]) =>
  ascending(
    new Set(users.flatMap(({ firstStream, load }) => load.streamBits.map((_, n) => firstStream + n))),
  ).filter((stream) => stream < MAX_STREAMS);

/** The words of one radio that serves these users. */
function wordsOf(vector: TxVector, signalled: Signalled) {
  const { phy, ppdu, sigMcs } = vector;
  const { channels } = signalled;
  const { words, allocation } = hasSig(vector)
    ? contentChannels(vector, signalled)
    : { words: [], allocation: undefined };
  const fewestSigSymbols = Math.ceil(
    Math.max(0, ...words.map(({ bits }) => bits.length)) / sigBitsPerSymbol(sigMcs),
  );
  const sigSymbols =
    words.length && clamp(vector.sigSymbols ?? fewestSigSymbols + vector.extraSigSymbols, 1, MAX_SIG_SYMBOLS);
  const sigs = words.map((word, n) => {
    const own = channels.filter((channel) => words.length === 1 || contentChannelOf(channel) === n + 1);
    const name = `${phy}-SIG${words.length > 1 ? `, CC ${n + 1}` : ''}`;
    return sent(name, word, FIRST_SIG_SYMBOL, sigMappings(sigMcs, sigSymbols), own);
  });
  return {
    ...{ allocation, fewestSigSymbols, sigSymbols },
    sigs: ppdu === 'elr' ? [sentElrSig(vector, signalled)] : sigs,
    uSigs:
      ppdu === 'non-ht'
        ? []
        : isHe(vector)
          ? [sentHeSigA(vector, signalled)]
          : sentUSigs(vector, channels, sigSymbols),
  };
}

function transmittersOf(
  vector: TxVector,
  signalled: Signalled,
  { uSigs, sigs }: Pick<Transmitter, 'uSigs' | 'sigs'>,
): Transmitter[] {
  const { users, channels } = signalled;
  const radio = (name: string, own: PlannedUser[], other: Partial<Transmitter> = {}): Transmitter => ({
    ...{ name, users: own, channels, uSigs, sigs },
    streams: streamsOf(own).length ? streamsOf(own) : [0],
    ...other,
  });
  if (vector.ppdu === 'tb' && users.length)
    return users.map((one) => radio(`Station ${one.user.staId}`, [one], { channels: one.ru.channels }));
  if (isCoSr(vector) && users.length > 1) {
    // Motion #252: in mode 2 both U-SIGs are the same. In mode 1 each AP has its own color.
    const own = isCoordinated(vector) ? vector : { ...vector, bssColor: vector.bssColor2 };
    const { uSigs, sigs } = wordsOf(own, { ...signalled, users: users.slice(1) });
    return [radio('Sharing AP', users.slice(0, 1)), radio('Shared AP', users.slice(1), { uSigs, sigs })];
  }
  if (!isCoBf(vector)) return [radio('Transmitter', users)];
  return ['Sharing AP', 'Shared AP']
    .map((name, n) =>
      radio(
        name,
        users.filter(({ user }) => user.bss === n + 1),
      ),
    )
    .filter((one) => one.users.length);
}

function planAfresh(given: TxVector) {
  const { vector, refused, users, channels, streams, ltfCount, data, extensionNs, bareNs } =
    outlinePpdu(given);
  const closing = closingFields(vector, data?.symbols ?? 0, extensionNs);
  const symbolNs = symbolNsOf(vector);
  // SIG symbols last 4 µs each, so they do not bear on the rounding of L-SIG.
  const peDisambiguity = isAmbiguous(bareNs, extensionNs, symbolNs);
  const signalled = { users, channels, ltfCount, data, peDisambiguity };
  const words = wordsOf(vector, isCoSr(vector) ? { ...signalled, users: users.slice(0, 1) } : signalled);
  const preamble = preambleFields(vector, words.sigSymbols, ltfCount);
  const fields = [...preamble, ...closing];
  const ppduNs = durationOf(fields);
  return {
    ...signalled,
    ...words,
    ...{ vector, refused, streams, extensionNs, symbolNs, fields, bareNs, ppduNs },
    giLtf: giLtfOf(vector),
    /** Where the Data field starts. */
    preambleNs: durationOf(preamble),
    txtimeNs: ppduNs + signalExtensionNs(vector.band),
    chains: Math.min(streams, MAX_STREAMS),
    lSig: sentLSigOf(vector, ppduNs, signalled),
    transmitters: transmittersOf(vector, signalled, words),
  };
}

export type Plan = ReturnType<typeof planAfresh>;

const keptPlans = stage(planAfresh, 8);

/** Everything about the PPDU but its samples. The last few plans are kept, so nobody may change one; the vector stays the caller's. */
export const planPpdu = (given: TxVector) =>
  keptPlans({ ...given, punctured: [...given.punctured], users: given.users.map((user) => ({ ...user })) });

/** Undefined without a Data field. */
export const codecOf = ({ data }: Plan, { load }: PlannedUser) => data && new DataCodec(load, data);
