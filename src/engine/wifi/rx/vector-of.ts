import type { Bits } from '../../bits/bits';
import { decode } from '../../bits/decode';
import type { Values } from '../../bits/format';
import { indices } from '../../core/collections';
import { hasError } from '../../core/finding';
import { preambleFields, splitAfter } from '../ppdu/duration';
import { seat } from '../ppdu/seating';
import { vectorOfTrigger } from '../ppdu/trigger';
import { txVector, type TxUser, type TxVector } from '../ppdu/vector';
import { BANDWIDTHS, channelCount, subblockCount, subblockOf, type Bandwidth } from '../spec/band';
import { FIELDS_BEFORE_DATA, SYMBOL_NS } from '../spec/elr/structure';
import { durationOf } from '../spec/fields';
import { MCS } from '../spec/mcs';
import { nonHtNs, type NonHtRate } from '../spec/non-ht';
import type { Coding } from '../spec/padding';
import { heGiLtfOf } from '../spec/sig/older';
import { PUNCTURED } from '../spec/sig/ru-allocation';
import { MAX_STREAMS, type Phy } from '../spec/sig/spatial';
import { LTF_COUNTS, ltfCountFor } from '../spec/timing';
import { triggerFormat } from '../spec/trigger/format';
import { placingsOf } from './placings';
import { hasGoodCommon, stopsAt, type ReceivedUser } from './read-sig';
import type { Reading } from './reading';

// From a PPDU's SIG fields to its TxVector.

type Numbers = Record<string, number>;

const claimedNs = ({ lSig }: Reading) => 1000 * Number(lSig?.values.durationUs);

function withLength(
  reading: Reading,
  vector: TxVector,
  { preFecPadding, ldpcExtra, peDisambiguity = 0 }: Numbers,
): TxVector {
  const preamble = preambleFields(vector, vector.sigSymbols ?? 0, vector.ltfSymbols ?? 1);
  const length = splitAfter(vector, preamble, claimedNs(reading), peDisambiguity);
  return { ...vector, ...length, paddingFactor: preFecPadding || 4, ldpcExtra: ldpcExtra === 1 };
}

/** What every U-SIG has. */
function versionIndependentOf({ phy, bandwidthMhz, bandwidth, ulDl, bssColor, txop }: Values) {
  return {
    phy: (phy ?? 'UHR') as Phy,
    bandwidth: bandwidthMhz as Bandwidth,
    channelization: bandwidth === 5 ? (2 as const) : (1 as const),
    uplink: ulDl === 1,
    bssColor: Number(bssColor),
    txop: Number(txop),
  };
}

/** As U-SIG says, or in OFDMA the RU Allocation. */
export function puncturedIn({ uSigs, allocation }: Reading): number[] {
  const isPunctured = allocation?.length
    ? Array.from(allocation, (value) => value === PUNCTURED)
    : ((uSigs[0]?.word.values.puncturingPattern ?? []) as number[]).map((isSent) => !isSent);
  return isPunctured.flatMap((is, channel) => (is ? [channel] : []));
}

function userOf({ values, ru, firstStream }: ReceivedUser, isOfdma: boolean): Partial<TxUser> {
  const { staId, mcs, streams, ueqm, ueqmPattern, beamformed, bss } = values as Numbers;
  return {
    ...(isOfdma && { size: ru?.size, index: ru?.index }),
    ...{ staId, mcs, streams, firstStream },
    ueqmPattern: ueqm ? ueqmPattern : null,
    coding: values.coding as Coding,
    beamformed: beamformed === 1,
    bss: bss === 2 ? 2 : 1,
    payloadOctets: 0,
  };
}

const isReadable = ({ values, ru }: ReceivedUser) =>
  ru !== undefined &&
  Number(values.mcs) in MCS &&
  Number(values.streams) >= 1 &&
  Number(values.streams) <= MAX_STREAMS;

function multiUserVector(reading: Reading): TxVector | undefined {
  const uSig = reading.uSigs.find(({ word }) => !stopsAt(word))?.word.values;
  const content = reading.sigs.find(({ word }) => hasGoodCommon(word))?.word;
  const common = content?.values as Numbers | undefined;
  const ltfSymbols = common && LTF_COUNTS.at(common.ltfSymbols);
  if (!uSig || !ltfSymbols) return undefined;
  const { ppduType, coBfCoSrOff, sigMcsIndex, sigSymbols, bssColor2 } = uSig as Numbers;
  const isNdp = content?.format.endsWith('ndp');
  const vector = txVector({
    ...versionIndependentOf(uSig),
    ppdu: isNdp ? 'ndp' : (['ofdma', 'su', 'mu-mimo'] as const)[ppduType],
    punctured: puncturedIn(reading),
    ...(coBfCoSrOff === 0 && { coordination: ppduType === 2 ? 'co-bf' : 'co-sr', bssColor2 }),
    spatialReuse: common.spatialReuse,
    sigMcs: sigMcsIndex,
    sigSymbols,
    interferenceMitigation: common.interferenceMitigationOff === 0,
    giLtf: common.giLtf,
    ltfSymbols,
    users: isNdp
      ? [{ streams: Math.min(MAX_STREAMS, common.nssMinus1 + 1), beamformed: common.beamformed === 1 }]
      : reading.users.filter(isReadable).map((user) => userOf(user, ppduType === 0)),
  });
  return withLength(reading, vector, common);
}

function heVector(reading: Reading): TxVector | undefined {
  const word = reading.older?.word;
  if (word?.variant !== 'HE SU' || hasError(word.findings)) return undefined;
  const s = word.values as Numbers;
  const { giLtf, hasDcm } = heGiLtfOf(s);
  const isEr = Number(reading.lSig?.values.length) % 3 === 2;
  const streams = s.nstsMinus1 + 1;
  // With midambles, the field's highest bit is their period, and L-SIG's time divides otherwise.
  if (s.doppler) return undefined;
  const vector = txVector({
    ppdu: isEr ? 'he-er-su' : 'he-su',
    bandwidth: s.bandwidthMhz as Bandwidth,
    uplink: s.ulDl === 1,
    ...{ bssColor: s.bssColor, txop: s.txop, spatialReuse: s.spatialReuse, giLtf },
    ltfSymbols: ltfCountFor(streams),
    users: [
      {
        ...(isEr && s.bandwidth === 1 && { size: '106', index: 2 }),
        ...{ mcs: s.mcs, dcm: hasDcm, streams, beamformed: s.beamformed === 1, payloadOctets: 0 },
        coding: s.ldpc ? 'ldpc' : 'bcc',
      },
    ],
  });
  return withLength(reading, vector, { ...s, ldpcExtra: s.ldpc && s.ldpcExtra });
}

/** It needs neither L-SIG nor U-SIG, and takes from them what they add. */
function elrVector(reading: Reading): TxVector | undefined {
  const [{ word: uSig }, sig] = [reading.uSigs[0], reading.sigs.at(0)?.word];
  if (!sig || hasError(sig.findings)) return undefined;
  const { ulDl, mcs, ldpc, symbols, ldpcExtra, staId } = sig.values as Numbers;
  const restUs = (claimedNs(reading) - durationOf(FIELDS_BEFORE_DATA) - symbols * SYMBOL_NS) / 1000;
  return txVector({
    ppdu: 'elr',
    uplink: ulDl === 1,
    bssColor: reading.mark?.bssColor ?? Number(uSig.values.bssColor),
    ...(uSig.values.crcOk && { txop: Number(uSig.values.txop) }),
    dataSymbols: symbols,
    ldpcExtra: ldpcExtra === 1,
    extensionUs: restUs >= 0 && restUs < 24 ? 4 * Math.floor(restUs / 4) : 0,
    users: [{ staId, mcs, coding: ldpc ? 'ldpc' : 'bcc', payloadOctets: 0 }],
  });
}

/** The vector of a PPDU whose SIG fields give the length of all that follows. Users whose fields failed are missing. */
export const timingOf = (reading: Reading): TxVector | undefined =>
  (reading.format === 'HE' ? heVector : reading.format === 'ELR' ? elrVector : multiUserVector)(reading);

/** A vector, and the frequency of its centre from the recording's. */
export interface Located {
  vector: TxVector;
  centreMhz: number;
}

/** A duplicate does not say how wide it is, so it has the narrowest band that holds the channels that were found. */
function nonHtVector({ lSig, channels }: Reading): Located {
  const lowestMhz = channels[0].centreMhz;
  const found = channels.map(({ centreMhz }) => (centreMhz - lowestMhz) / 20);
  const bandwidth = BANDWIDTHS.find((mhz) => channelCount(mhz) > found[found.length - 1]) ?? 320;
  const options = indices(channelCount(bandwidth) - found[found.length - 1]).map((first) => ({
    first,
    centreMhz: lowestMhz + bandwidth / 2 - 10 - 20 * first,
  }));
  const [{ first, centreMhz } = { first: 0, centreMhz: lowestMhz + 150 }] = options.sort(
    (a, b) => Math.abs(a.centreMhz) - Math.abs(b.centreMhz),
  );
  const vector = txVector({
    ppdu: 'non-ht',
    bandwidth,
    punctured: indices(channelCount(bandwidth)).filter((channel) => !found.includes(channel - first)),
    rateMbps: lSig?.values.rateMbps as NonHtRate,
    users: [{ coding: 'bcc', payloadOctets: Number(lSig?.values.length) }],
  });
  return { vector, centreMhz };
}

export const isTriggerBased = ({ uSigs: [uSig] }: Reading) =>
  uSig?.word.variant.endsWith(' TB') === true && !stopsAt(uSig.word);

function whyNone(
  { format, older, uSigs, cutIn, isUnplaced }: Reading,
  vector?: TxVector,
): string | undefined {
  if (cutIn) return `The samples end in ${cutIn}.`;
  if (format === 'unknown') return 'L-SIG failed, so the format and the length are unknown.';
  if (format === 'HT' || format === 'VHT') return `The data of ${format} PPDUs is not decoded.`;
  if (format === 'ER') return 'No PPDU is defined behind an ER preamble.';
  if (format === 'HE') {
    if (!older || hasError(older.word.findings)) return 'HE-SIG-A failed.';
    if (older.word.variant !== 'HE SU') return `The data of ${older.word.variant} PPDUs is not decoded.`;
    if (!vector) return 'Data with midambles is not decoded.';
    return heGiLtfOf(older.word.values as Numbers).hasStbc ? 'Data with STBC is not decoded.' : undefined;
  }
  if (format === 'ELR') return vector ? undefined : 'ELR-SIG failed.';
  if (uSigs.every(({ word }) => stopsAt(word)))
    return 'U-SIG failed, or has a value at which a receiver stops.';
  if (format === 'EHT or later') return 'Its PHY version is later than UHR.';
  if (isUnplaced) return 'It cannot be told which of its 20 MHz channels the recording holds.';
  return vector?.users.length ? undefined : `${format}-SIG gave no user that can be read.`;
}

/** The vector of any PPDU but a TB one, or why its data cannot be decoded. */
export function locate(reading: Reading): Located | string {
  if (reading.format === 'non-HT' && !reading.cutIn) return nonHtVector(reading);
  const vector = ['HE', 'ELR', 'EHT', 'UHR'].includes(reading.format) ? timingOf(reading) : undefined;
  return whyNone(reading, vector) ?? { vector: vector as TxVector, centreMhz: reading.centreMhz ?? 0 };
}

/**
 * The ways in which a TB PPDU may answer a Trigger, the most likely first, or why it does not. Neither says where the
 * primary 80 MHz is, which the user may know, nor which of the PPDU's channels those are that were found.
 */
export function locateAnswer(
  reading: Reading,
  trigger: Bits,
  rateMhz: number,
  givenPrimary: number | null,
): Located[] | string {
  const uSig = reading.uSigs[0].word.values;
  const own = versionIndependentOf(uSig);

  const isGiven = givenPrimary !== null && givenPrimary < channelCount(own.bandwidth);
  const asked = (isGiven ? [subblockOf(givenPrimary)] : indices(subblockCount(own.bandwidth))).flatMap(
    (primary) => {
      const { values } = decode(triggerFormat(primary), trigger);
      const vector = vectorOfTrigger(values, primary);
      return vector ? [{ values, vector }] : [];
    },
  );
  if (!asked.length) return 'The Trigger asks for no EHT or UHR TB PPDU.';
  const [{ values, vector: first }] = asked;
  const [askedUs, claimedUs] = [nonHtNs(Number(values.ulLength), 6) / 1000, claimedNs(reading) / 1000];
  if (first.phy !== own.phy || first.bandwidth !== own.bandwidth || askedUs !== claimedUs)
    return `The Trigger asks for ${first.phy} in ${first.bandwidth} MHz for ${askedUs} µs, but this is ${own.phy} in ${own.bandwidth} MHz for ${claimedUs} µs.`;
  if (!first.users.length) return 'The Trigger names no station.';
  const options = asked.flatMap(({ vector }) => {
    const channels = new Set(seat(vector).seated.flatMap(({ ru }) => ru.channels));
    return placingsOf(reading.channels, own.bandwidth, (channel) => channels.has(channel)).map(
      ({ centreMhz, fitting }) => ({
        vector: { ...vector, ...own },
        centreMhz,
        fitting,
        isHeld: Math.abs(centreMhz) + own.bandwidth / 2 <= rateMhz / 2 + 1,
      }),
    );
  });
  const best = Math.max(...options.map(({ fitting }) => fitting));
  return options
    .filter(({ fitting }) => fitting === best)
    .sort((a, b) => Number(b.isHeld) - Number(a.isHeld) || Math.abs(a.centreMhz) - Math.abs(b.centreMhz))
    .slice(0, 4);
}
