// The labs that take a Wi-Fi PPDU. Each makes a config, and reads back from it what it then holds.
import { ascending, clamp, groupBy, sameJson, steps } from '../../core/collections';
import type { Finding } from '../../core/finding';
import type { Lab } from '../../core/lab';
import type { Config } from '../../core/param';
import { dbOfPower } from '../../dsp/decibel';
import { sigLab } from '../../sig/lab';
import { druLab } from '../../wifi/labs/dru/lab';
import {
  RU_SIZES_OF_LAB,
  user as druUser,
  type DruConfig,
  type User as DruUser,
} from '../../wifi/labs/dru/params';
import { allocationFindings } from '../../wifi/labs/dru/rules';
import { elrLab, type ElrConfig } from '../../wifi/labs/elr/lab';
import { ldpcLab } from '../../wifi/labs/ldpc/lab';
import { MAX_PAYLOAD_OCTETS, wifiLinkLab, type Curve, type LinkConfig } from '../../wifi/labs/link/lab';
import { curveFindings } from '../../wifi/labs/link/findings';
import { schemeOf, vectorOf as vectorOfCurve } from '../../wifi/labs/link/scheme';
import { configOfPlan } from '../../wifi/labs/preamble/config-of';
import { preambleLab } from '../../wifi/labs/preamble/lab';
import type { PreambleConfig } from '../../wifi/labs/preamble/params';
import type { PlannedUser } from '../../wifi/ppdu/loads';
import { LAST_AID } from '../../wifi/ppdu/naming';
import { planPpdu, type Plan } from '../../wifi/ppdu/plan';
import { brokenRules } from '../../wifi/ppdu/rules';
import { formatOf, hasData, hasRus, isHe, type TxUser } from '../../wifi/ppdu/vector';
import { subblockOf } from '../../wifi/spec/band';
import { DUPLICATE_MCS, RATES } from '../../wifi/spec/mcs';
import { rusOf, type Ru } from '../../wifi/spec/mru';
import { codewordsOf } from '../../wifi/spec/padding';
import { sizeName } from '../../wifi/spec/ru';
import type { RuSize } from '../../wifi/spec/ru-sizes';
import { GI_LTF } from '../../wifi/spec/timing';
import { configFor, movedIn, paramsOf, settingOf } from '../offer';
import { heldByBuilder, heldByCurves, heldByDru, heldByElr, type Held } from './held';
import type { Ppdu } from './ppdu';
import { ppduOfWord } from './words';

export interface Arrival {
  config: object;
  held: Held;
  suited?: string[];
  findings?: Finding[];
}

/** `take` gives a reason if the lab cannot have the PPDU, and nothing if it is no lab for such PPDUs. */
export interface Target {
  lab: Lab;
  take(ppdu: Ppdu, plan: Plan, before: Config): Arrival | string | undefined;
}

/** No source gives its channel, and the default noise would drown the highest MCSs. */
const QUIET_SNR_DB = 50;

function build({ format, payloads }: Ppdu, given: Plan): Arrival | string {
  const { vector } = given;
  if (format || isHe(vector)) return `It does not send ${format ?? 'HE'} PPDUs.`;
  // The lab has no 1x LTF, and gives out the streams of an RU in the order of its users.
  const plan = planPpdu({
    ...vector,
    giLtf: vector.giLtf % GI_LTF.length,
    users: vector.users.map((user) => ({ ...user, firstStream: null })),
  });
  const own = configOfPlan(plan, ({ payloadOctets }, n) => ({ payloadOctets, ...payloads?.[n] }));
  const { band, restUs } = vector;
  const config = configFor<PreambleConfig>(preambleLab, { ...own, band, restUs, snrDb: QUIET_SNR_DB });
  const held = heldByBuilder(config);
  return {
    config,
    held,
    findings: brokenRules(held.vector, planPpdu(held.vector)),
    suited: [settingOf(paramsOf(preambleLab).snrDb, config.snrDb)],
  };
}

const longestIn = ({ users }: Plan) => Math.max(...users.map(({ user }) => user.payloadOctets));

/** The RUs of the tone map that make up an RU, from the largest. */
function piecesOf({ vector: { bandwidth } }: Plan, ru: Ru): Partial<DruUser>[] {
  if (ru.dru)
    return [
      { type: 'dru', dbw: ru.dru.dbw, block: ru.dru.block, size: Number(ru.size) as 26, index: ru.index },
    ];
  const left = new Set(ru.tones);
  return RU_SIZES_OF_LAB.toReversed().flatMap((size) => {
    const name = sizeName(size) as RuSize;
    const inSubblock = rusOf(80, name).at(-1)?.index ?? 1;
    return rusOf(bandwidth, name).flatMap(({ tones, channels, index }) => {
      if (!tones.every((tone) => left.has(tone))) return [];
      for (const tone of tones) left.delete(tone);
      return {
        type: 'rru',
        block: subblockOf(channels[0]),
        size,
        index: ((index - 1) % inSubblock) + 1,
      } as const;
    });
  });
}

function mapTones({ known }: Ppdu, plan: Plan, before: Config): Arrival | string | undefined {
  const { ppdu, bandwidth, punctured, primary } = plan.vector;
  if (['non-ht', 'er', 'elr'].includes(ppdu)) return undefined;
  if (plan.refused.size)
    return `User ${[...plan.refused.keys()][0] + 1} has no tones: ${[...plan.refused.values()][0]}.`;
  const ofUser = ({ user: { mcs, streams, coding }, ru }: PlannedUser) =>
    piecesOf(plan, ru).map((piece) =>
      druUser({ ...piece, streams, ...(hasData(plan.vector) && { mcs, coding }) }),
    );
  const pieces = plan.users.map(ofUser);
  const aids = plan.users.map(({ user }) => (user.staId >= 1 && user.staId <= LAST_AID ? user.staId : 0));
  const freeAids = steps(1, 1, LAST_AID).filter((aid) => !aids.includes(aid));
  // An RU that the lab lacks goes to its user and to further ones, which come last. Those only cover its tones, so none is shared.
  const further = groupBy(
    pieces.flatMap((own) => own.slice(1)),
    ({ block, size, index }) => [block, size, index].join(),
  ).map(([first]) => first);
  const users = [...pieces.map(([first]) => first), ...further].map((user, n) => ({
    ...user,
    aid: aids[n] || freeAids.shift(),
  }));
  const hasDrus = users.some(({ type }) => type === 'dru');
  const ltf = hasDrus && known.giLtf !== undefined ? ([2, 2, 4, 4, 1, 1] as const)[known.giLtf] : 4;
  const payloadOctets = before.study === 'uplink' ? longestIn(plan) : before.payloadOctets;
  const given = {
    ...before,
    bandwidth,
    punctured,
    primary,
    users,
    ppdu: 'tb',
    ltf,
    payloadOctets,
    station: 1,
  };
  const config = configFor<DruConfig>(druLab, given, []);
  return {
    config,
    held: heldByDru(config),
    findings: allocationFindings(config),
    suited: movedIn(druLab, before, config, ['payloadOctets']),
  };
}

const CURVE_SIZES = [26, 52, 106, 242, 484] as const;

function curveOf({ vector }: Plan, { user, ru, load }: PlannedUser, bandwidth: number): Curve {
  // An RU above the lab's largest is nearest to the whole band.
  const isBand = !hasRus(vector) || ru.tones.length > 726 || ru.tones.length >= 242 * (bandwidth / 20);
  const kind = vector.ppdu === 'elr' ? 'elr' : ru.dru ? 'dru' : isBand ? 'band' : 'rru';
  const size = CURVE_SIZES.findLast((tones) => tones <= ru.tones.length) ?? 26;
  return {
    ...{ kind, mcs: user.mcs, streams: user.streams, ueqmPattern: user.ueqmPattern, coding: load.coding },
    size: kind === 'rru' || kind === 'dru' ? size : 52,
    imPilots: kind === 'band' && vector.interferenceMitigation,
  };
}

/** Roughly how far above Shannon's bound a curve falls, and how far to each side of that the points reach. */
const GAP_DB = { ldpc: 3, '2xldpc': 3, bcc: 5.5 };
const REACH_DB = { awgn: [4, 4], fading: [4, 16] };
const MOST_POINTS = 16;

/** Points that take in the fall of every curve. */
function snrsFor(config: LinkConfig): number[] {
  const falls = config.curves.flatMap((curve) => {
    const plan = planPpdu(vectorOfCurve(config, curve));
    if (!plan.users.length) return [];
    const { mcs, streamBits, coding } = plan.users[0].load;
    const copies = curve.kind === 'elr' ? 4 : mcs.index === DUPLICATE_MCS ? 4 : mcs.isDcm ? 2 : 1;
    const bound = (2 ** (Math.max(...streamBits) * RATES[mcs.rate]) - 1) * streamBits.length;
    return (
      dbOfPower(bound / copies) + GAP_DB[coding] + Math.max(...streamBits) / 6 - schemeOf(curve, plan).gainDb
    );
  });
  if (!falls.length) return config.snrDb;
  const [below, above] = REACH_DB[config.delaySpreadNs ? 'fading' : 'awgn'];
  const [first, last] = [Math.floor(Math.min(...falls) - below), Math.ceil(Math.max(...falls) + above)];
  return steps(clamp(first, -20, 50), Math.ceil((last - first) / MOST_POINTS), Math.min(60, last));
}

const findingsOf = (config: LinkConfig) =>
  config.curves.flatMap((curve, n) => {
    const vector = vectorOfCurve(config, curve);
    return curveFindings(config, n, vector, planPpdu(vector));
  });

/** The curves share one length: the longest of the users' that breaks no curve's rules, if there is one. */
function payloadFor(config: LinkConfig, { users }: Plan): number {
  const lengths = users.map(({ user }) => clamp(user.payloadOctets, 1, MAX_PAYLOAD_OCTETS));
  const suits = (payloadOctets: number) =>
    findingsOf({ ...config, payloadOctets }).every(({ severity }) => severity !== 'error');
  return ascending(new Set(lengths)).findLast(suits) ?? config.payloadOctets;
}

function curve(_: Ppdu, plan: Plan, before: Config): Arrival | string | undefined {
  const { vector, users, giLtf } = plan;
  if (vector.ppdu === 'non-ht') return 'Its curves are of UHR data, not of non-HT rates.';
  if (!hasData(vector)) return 'The PPDU has no Data field.';
  if (!users.length) return 'No user of the PPDU has tones.';
  // The lab spreads a DRU over its whole band.
  const dbws = new Set(users.map(({ ru }) => ru.dru?.dbw));
  const [dbw] = dbws;
  const bandwidth = dbws.size === 1 && (dbw === 20 || dbw === 40) ? dbw : vector.bandwidth;
  const all = users.map((user) => curveOf(plan, user, bandwidth));
  const curves = all.filter((one, n) => all.findIndex((other) => sameJson(one, other)) === n);
  const config = configFor<LinkConfig>(
    wifiLinkLab,
    {
      ...{ ...before, curves, bandwidth, giNs: giLtf.giNs },
      payloadOctets: longestIn(plan),
      antennas: Math.max(Number(before.antennas), ...curves.map(({ streams }) => streams)),
    },
    [],
  );
  config.payloadOctets = payloadFor(config, plan);
  config.snrDb = snrsFor(config);
  const curveOfUser = vector.users.map((_, n) => {
    const own = all[users.findIndex(({ position }) => position === n)];
    return curves.findIndex((one) => sameJson(one, own));
  });
  const points = `SNR points: ${config.snrDb[0]} to ${config.snrDb.at(-1)} dB`;
  return {
    config,
    held: heldByCurves(config, curveOfUser),
    findings: findingsOf(config),
    suited: [points, ...movedIn(wifiLinkLab, before, config, ['antennas'])],
  };
}

function sendElr(_: Ppdu, { vector, extensionNs }: Plan, before: Config): Arrival | undefined {
  if (vector.ppdu !== 'elr') return undefined;
  const { band, uplink, bandwidth, bssColor, txop } = vector;
  const [{ mcs, coding, staId, payloadOctets }] = vector.users;
  const config = configFor<ElrConfig>(elrLab, {
    ...{ ...before, band, uplink, bandwidth, bssColor, txop, mcs, staId, payloadOctets },
    coding: coding === 'bcc' ? coding : 'ldpc',
    extensionUs: extensionNs / 1000,
  });
  return { config, held: heldByElr(config) };
}

function code({ known }: Ppdu, { vector, users, data }: Plan, before: Config): Arrival | string | undefined {
  if (!data || vector.ppdu === 'non-ht') return undefined;
  const coded = users.find(({ load }) => load.coding !== 'bcc');
  if (!coded) return 'The PPDU has BCC, not LDPC.';
  const given = known.users?.[coded.position];
  if (given?.mcs === undefined) return 'The MCS, and so the code rate, is not known.';
  const { load, position } = coded;
  const chosen = { ...before, length: codewordsOf(load, data.initial).length, rate: load.mcs.rate };
  const followed = before.rate === chosen.rate ? {} : ldpcLab.follow?.(chosen, 'rate', before);
  const config = configFor(ldpcLab, {
    ...chosen,
    ...followed,
    ...(before.compareWith === chosen.length && { compareWith: null }),
  });
  // The length of the payload picks the codeword, so one that only stands in is named.
  const isLengthOpen = given.payloadOctets === undefined && known.dataSymbols === undefined;
  const user: Partial<TxUser> = {
    coding: load.coding,
    ...(isLengthOpen && { payloadOctets: load.payloadOctets }),
  };
  return {
    config,
    held: { vector, known: { users: vector.users.map((_, n) => (n === position ? user : {})) } },
    suited: [
      ...['length', 'rate'].map((key) => settingOf(paramsOf(ldpcLab)[key], config[key])),
      ...movedIn(ldpcLab, before, config, ['ebn0Db', 'compareWith']),
    ],
  };
}

/** The word that it was read from, or else the one that it would be sent with. */
function showWord({ words, format, problem }: Ppdu, plan: Plan): Arrival | undefined {
  const canBuild = !format && !problem;
  const word =
    words?.[0] ??
    (canBuild ? (formatOf(plan.vector) === 'non-HT' ? plan.lSig : plan.uSigs.at(0))?.word : undefined);
  const read = word && ppduOfWord(word);
  if (!word) return undefined;
  const config = configFor(sigLab, { format: word.format, input: word.bits });
  return {
    config,
    held: { vector: plan.vector, known: {}, ...read, words: undefined },
    suited: [settingOf(paramsOf(sigLab).format, word.format)],
  };
}

export const TARGETS: Target[] = [
  { lab: preambleLab, take: build },
  { lab: elrLab, take: sendElr },
  { lab: druLab, take: mapTones },
  { lab: wifiLinkLab, take: curve },
  { lab: ldpcLab, take: code },
  { lab: sigLab, take: showWord },
];
