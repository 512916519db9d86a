import { HEX_OF_OCTET, hexOfOctets } from '../../bits/bits';
import type { Decoded, Values } from '../../bits/format';
import { perObject, sum } from '../../core/collections';
import { hasError } from '../../core/finding';
import { dbOfPower } from '../../dsp/decibel';
import type { Recording } from '../../files/iq/recording';
import { rateMbpsOf } from '../ppdu/loads';
import type { Plan } from '../ppdu/plan';
import { isHe, type TxUser } from '../ppdu/vector';
import { BANDWIDTHS } from '../spec/band';
import { BOOST } from '../spec/elr/structure';
import { placeFields, TICK_NS } from '../spec/fields';
import { FCS_OCTETS, type FoundMpdu } from '../spec/frames/a-mpdu';
import { hasTransmitter, kindName, kindOfOctet } from '../spec/frames/mac-header';
import { evmLimitOf, untestedFeatures } from '../spec/limits';
import { ruName } from '../spec/mru';
import { evmLimitOfRate } from '../spec/non-ht';
import { psduOctetsOf } from '../spec/padding';
import { BASE } from '../spec/sources';
import type { PpduData, UserData } from './data';
import { conditioned } from './dc';
import { combiningOf } from './elr';
import { leakageDbOf } from './faults';
import { offsetHzOf, timeAndCentreOf } from './reading';
import type { Received } from './receive';
import { maskOfPpdu, measureFlatness } from './spectrum';
import { measureUnusedTones } from './unused-tones';

// An entry of `ppdus`. Its keys are a public contract.

/** A clock offset whose standard error is larger is not reported. */
const CLOCK_SPREAD_PPM = 3;
/** An EVM is not given as better than this, which single precision cannot tell from none. */
const BEST_EVM = 1e-15;
/** What the estimate of the channel and the equaliser may add to the noise. */
const NOISE_MARGIN_DB = 8;

const printable = (octets: Uint8Array) =>
  String.fromCharCode(...octets)
    .replace(/\0+$/, '')
    .replace(/[^ -~]/g, '·');

const valuesOf = perObject((word: Decoded): Values => ({ ...word.values, bits: word.bits }));
const withBits = (word?: Decoded) => (word ? valuesOf(word) : null);

function elrOf({ reading: { mark, sigs }, data }: Received) {
  const { planned, reception, problem } = data?.users[0] ?? {};
  const whole = data && planned && !problem?.startsWith('The samples end') ? reception : undefined;
  const combining = data && planned && whole && combiningOf(whole, data.plan, planned);
  return {
    bssColor: mark?.bssColor ?? null,
    markCorrelation: mark?.correlations[mark.bssColor] ?? null,
    sig: sigs.at(0)?.word.values ?? null,
    copySnrsDb: combining?.copySnrsDb ?? null,
    combinedSnrDb: combining?.combinedSnrDb ?? null,
    payloadHex: whole ? hexOfOctets(whole.psdu) : null,
    payloadText: whole ? printable(whole.psdu) : null,
  };
}

/** Its type and addresses mean little if its FCS is wrong. */
function mpduOf({ offset, bytes, fcsOk }: FoundMpdu) {
  const kind = kindOfOctet(bytes[0]);
  const addressAt = (at: number) =>
    bytes.length >= at + 6 + FCS_OCTETS
      ? Array.from(bytes.subarray(at, at + 6), (octet) => HEX_OF_OCTET[octet]).join(':')
      : null;
  return {
    offset,
    octets: bytes.length,
    type: kindName(kind),
    ra: addressAt(4),
    ta: hasTransmitter(kind) ? addressAt(10) : null,
    fcs: hexOfOctets(bytes.subarray(-FCS_OCTETS)),
    fcsOk,
  };
}

export function evmLimitFor({ vector: { ppdu, rateMbps } }: Plan, { mcs }: TxUser) {
  if (ppdu === 'non-ht')
    return { limitDb: evmLimitOfRate(rateMbps), source: BASE.at('transmitter constellation error') };
  return evmLimitOf(mcs, ppdu === 'tb' || ppdu === 'elr' ? ppdu : 'mu');
}

function userDataOf(
  { plan, reception: all }: PpduData,
  { user, planned, reception, problem, faults }: UserData,
  centreMhz: number,
  snrDb: number,
) {
  const evmDb = reception ? dbOfPower(Math.max(BEST_EVM, reception.errors.total || 0)) : null;
  const { limitDb } = evmLimitFor(plan, user);
  const isNonHt = plan.vector.ppdu === 'non-ht';
  const hasId = !isNonHt && !isHe(plan.vector);
  return {
    staId: hasId ? user.staId : null,
    ru: planned && !isNonHt ? ruName(planned.ru) : null,
    mcs: isNonHt ? null : user.mcs,
    streams: user.streams,
    coding: user.coding,
    rateMbps: planned ? rateMbpsOf(planned.load, plan.symbolNs) : null,
    /** Of the whole PSDU, with its padding. */
    octets: planned && plan.data ? psduOctetsOf(planned.load, plan.data) : null,
    scramblerSeed: reception ? reception.codec.seedOf(reception.bits) : null,
    mpdus: reception?.mpdus.map(mpduOf) ?? [],
    lostOctets: reception?.lostOctets ?? null,
    evmDb,
    evmAgainst: reception ? (reception.isExact ? 'sent' : 'nearest') : null,
    evmLimitDb: limitDb,
    /** `noisy` is over the limit, by no more than the recording's noise may explain. */
    evmVerdict:
      evmDb === null
        ? null
        : evmDb <= limitDb
          ? 'within'
          : evmDb <= NOISE_MARGIN_DB - snrDb
            ? 'noisy'
            : 'over',
    /** What the standard's tests leave out, so that the limit is only a guide. */
    untested: untestedFeatures(user),
    offsetHz: reception?.isLocked ? Math.round(reception.frequencyHz - 1e6 * centreMhz) : null,
    clockPpm: reception?.isLocked && all && all.clockSpreadPpm < CLOCK_SPREAD_PPM ? all.clockPpm : null,
    iqGainDb: faults?.iqGainDb ?? null,
    iqPhaseDeg: faults?.iqPhaseDeg ?? null,
    leakageDb: reception?.isLocked && all ? leakageDbOf(reception.ru, [...all.rus.values()]) : null,
    phaseNoiseDeg: faults?.phaseNoiseDeg ?? null,
    backOffDb: faults?.backOffDb ?? null,
    flatness: planned && reception ? measureFlatness(reception, plan, planned).verdict : null,
    problem: problem ?? null,
  };
}

export type UserSummary = ReturnType<typeof userDataOf>;

/** A TB PPDU's fields are known only with its Trigger. */
export const fieldsOf = ({ reading, data }: Received) =>
  data?.plan.vector.ppdu === 'tb' ? data.plan.fields : reading.fields;

export function summarize(given: Recording, received: Received) {
  const recording = conditioned(given);
  const { sighting, reading, data, problem, centreMhz = 0 } = received;
  const { format, channels, lSig, older, uSigs, sigs, users } = reading;
  const samplesIn = (ns: number) => Math.round((ns * recording.rateHz) / 1e9);
  const startNs = sighting.start * TICK_NS;
  const uSig = uSigs.at(0)?.word;
  const wide = [uSig, older?.word].find((word) => word?.values.crcOk);
  const centresMhz = channels.map((channel) => channel.centreMhz);
  const spanMhz = 20 + centresMhz[centresMhz.length - 1] - centresMhz[0];
  const olderAs = (name: string) => withBits(older?.name === name ? older.word : undefined);
  const boost = format === 'ELR' ? BOOST ** 2 : 1;
  const snrDb = dbOfPower(sum(channels.map(({ snr }) => snr)) / channels.length / boost);
  const userData = data?.users.map((user) => userDataOf(data, user, centreMhz, snrDb)) ?? [];
  // The pilots of a whole Data field show the frequency far better than the preamble.
  const offsetsHz = userData.flatMap(({ offsetHz, evmAgainst }) =>
    evmAgainst === 'sent' ? [Number(offsetHz)] : [],
  );
  const power = (sum(channels.map((channel) => channel.power)) * (format === 'non-HT' ? 1 : 56 / 52)) / boost;
  const { timeNs, centreHz } = timeAndCentreOf(recording, sighting);
  const levelIn = (unit: 'dbfs' | 'dbm') => {
    const offsetDb = recording.level?.[unit];
    return offsetDb === undefined ? null : offsetDb + dbOfPower(power);
  };
  return {
    startSample: samplesIn(startNs),
    startUs: timeNs / 1000,
    format,
    durationUs: lSig && !hasError(lSig.findings) ? Number(lSig.values.durationUs) : null,
    bandwidthMhz: Number(wide?.values.bandwidthMhz || (BANDWIDTHS.find((mhz) => mhz >= spanMhz) ?? spanMhz)),
    centresMhz,
    /** Of the middle of those channels. */
    frequencyMhz: centreHz ? centreHz / 1e6 + centresMhz[0] + (spanMhz - 20) / 2 : null,
    powerDbfs: levelIn('dbfs'),
    powerDbm: levelIn('dbm'),
    offsetHz: Math.round(offsetsHz.length ? sum(offsetsHz) / offsetsHz.length : offsetHzOf(reading)),
    snrDb,
    /** That of the recording, which was taken out, against this PPDU. */
    dcDb: recording.dcPower ? dbOfPower(recording.dcPower / power) : null,
    lSig: withBits(lSig),
    htSig: olderAs('HT-SIG'),
    vhtSigA: olderAs('VHT-SIG-A'),
    heSigA: olderAs('HE-SIG-A'),
    uSig: withBits(uSig),
    uSigs: uSigs.map(({ name, word }) => ({ name, bits: word.bits, crcOk: word.values.crcOk })),
    sigs: sigs.map(({ name, word }) => {
      const sig: Values = { name, format: word.format, bits: word.bits };
      for (const key in word.values) if (key !== 'users') sig[key] = word.values[key];
      return Object.assign(sig as { name: string; format: string; bits: string }, {
        crcOk: word.values.crcOk === true,
      });
    }),
    users: users.map(({ values }) => values),
    elr: format === 'ELR' ? elrOf(received) : null,
    fields: placeFields(fieldsOf(received)).map(({ name, startNs: ns, durationNs }) => ({
      name,
      startSample: samplesIn(startNs + ns),
      sampleCount: samplesIn(durationNs),
    })),
    data: userData,
    /** Why `data` is empty. */
    dataProblem: problem ?? null,
    /** The worst 26-tone RU that the one station of a TB PPDU leaves empty. */
    unusedTones: data ? measureUnusedTones(recording, data) : null,
    mask:
      data && recording.rateHz > 1.1e6 * data.plan.vector.bandwidth
        ? maskOfPpdu(data, recording).verdict
        : null,
  };
}

export type PpduSummary = ReturnType<typeof summarize>;
