// What is known of a PPDU, as a list that can be compared.
import type { Param } from '../../core/param';
import { params } from '../../wifi/labs/preamble/params';
import { userRecord } from '../../wifi/labs/preamble/user-params';
import { ruOfUser } from '../../wifi/ppdu/seating';
import {
  hasData,
  hasManyUsers,
  hasRus,
  hasSig,
  isCoBf,
  isCoSr,
  isHe,
  txUser,
  type TxUser,
  type TxVector,
} from '../../wifi/ppdu/vector';
import type { Ru } from '../../wifi/spec/mru';
import { ALL_GI_LTF, giLtfName } from '../../wifi/spec/timing';
import { textOf, type Fact, type Facts } from '../offer';
import type { Ppdu } from './ppdu';

type Key = Exclude<keyof TxVector, 'users'>;

const only = <K>(bears: boolean, ...keys: K[]) => (bears ? keys : []);

/** The keys that bear on this kind of PPDU. */
function keysOf(vector: TxVector): Key[] {
  const { ppdu, bandwidth } = vector;
  const isModern = ppdu !== 'non-ht';
  const isTrained = isModern && ppdu !== 'elr' && ppdu !== 'er';
  const hasLength = isModern && hasData(vector);
  return [
    ...only<Key>(isModern, 'phy'),
    ...only<Key>(true, 'ppdu', 'bandwidth', 'band'),
    ...only<Key>(bandwidth === 320 && isModern, 'channelization'),
    ...only<Key>(bandwidth >= 80 || vector.punctured.length > 0, 'punctured'),
    ...only<Key>(ppdu === 'tb' && bandwidth > 80, 'primary'),
    ...only<Key>(!isModern, 'rateMbps'),
    ...only<Key>(isModern && !hasManyUsers(vector), 'uplink'),
    ...only<Key>(isModern, 'bssColor', 'txop'),
    ...only<Key>(isCoBf(vector) || isCoSr(vector), 'coordination', 'bssColor2'),
    ...only<Key>(isTrained, 'spatialReuse', 'giLtf', 'ltfSymbols'),
    ...only<Key>(ppdu === 'tb', 'spatialReuse2'),
    ...only<Key>(hasSig(vector), 'sigMcs', 'sigSymbols'),
    ...only<Key>(vector.interferenceMitigation, 'interferenceMitigation'),
    ...only<Key>(hasLength, 'dataSymbols', 'paddingFactor', 'ldpcExtra'),
    ...only<Key>(hasLength || ppdu === 'ndp', 'extensionUs'),
    ...only<Key>(ppdu === 'er', 'restUs'),
  ];
}

function userKeysOf(vector: TxVector, user: Partial<TxUser>): (keyof TxUser)[] {
  const hasRate = hasData(vector) && vector.ppdu !== 'non-ht';
  return [
    ...only<keyof TxUser>(hasRate, 'staId', 'mcs', 'coding'),
    ...only<keyof TxUser>(vector.ppdu !== 'non-ht' && vector.ppdu !== 'elr', 'streams'),
    ...only<keyof TxUser>(hasRate && vector.ppdu !== 'elr', 'size'),
    ...only<keyof TxUser>(hasRus(vector), 'index'),
    ...only<keyof TxUser>(Boolean(user.dbw), 'dbw', 'block'),
    ...only<keyof TxUser>(Boolean(user.firstStream), 'firstStream'),
    ...only<keyof TxUser>(typeof user.ueqmPattern === 'number', 'ueqmPattern'),
    ...only<keyof TxUser>(user.dcm === true, 'dcm'),
    ...only<keyof TxUser>(user.beamformed === true, 'beamformed'),
    ...only<keyof TxUser>(isCoBf(vector) || isCoSr(vector), 'bss'),
    ...only<keyof TxUser>(hasData(vector), 'payloadOctets'),
  ];
}

function placeOfAll(vector: TxVector) {
  const { size, index } = ruOfUser(vector, txUser()) as Ru;
  return { size, index };
}

const DERIVED = ['ltfSymbols', 'sigSymbols', 'dataSymbols', 'paddingFactor', 'ldpcExtra', 'firstStream'];
const HE_KINDS: Record<string, string | undefined> = { 'he-su': 'Single user', 'he-er-su': 'HE ER SU' };
const USER_PARAMS = userRecord.control.kind === 'record' ? userRecord.control.params : {};

/** Where the builder has no control to take the words from, or other ones are clearer here. */
const WORDS: Record<string, [label: string, textOf: (value: never) => string] | undefined> = {
  sigSymbols: ['SIG symbols', String],
  giLtf: ['GI and LTF', (code: number) => giLtfName(ALL_GI_LTF[code])],
  phy: ['PHY', String],
  ppdu: ['PPDU', (kind: string) => HE_KINDS[kind] ?? textOf(params.ppdu, kind)],
  punctured: [
    'Punctured channels',
    (channels: number[]) => channels.toSorted((a, b) => a - b).join(' ') || 'None',
  ],
  firstStream: ['First stream', (first: number) => String(first + 1)],
  dcm: ['DCM', (isOn: boolean) => (isOn ? 'On' : 'Off')],
  size: ['RU size', (size: string) => `${size} tones`],
  mcs: ['MCS', String],
};

function factOf(key: string, value: unknown, param?: Param): Fact {
  const [label, say] = WORDS[key] ?? [(param as Param).label, (one) => textOf(param as Param, one)];
  return { label, text: say(value as never), isDerived: DERIVED.includes(key) };
}

const isGiven = (key: string, value: unknown) =>
  value !== undefined && (value !== null || key === 'primary' || key === 'dbw' || key === 'ueqmPattern');

export type Side = Pick<Ppdu, 'known' | 'format' | 'lastsNs' | 'payloads' | 'extras'> & { vector: TxVector };

/** Those that people ask about first come before the users. */
const FOREMOST: Key[] = ['phy', 'ppdu', 'bandwidth', 'punctured', 'rateMbps'];
/** Their usual value is worth no word, unless the source had another. */
const MOSTLY_OFF: Key[] = ['punctured', 'interferenceMitigation'];

function* commonFacts({ known, vector, format }: Side, keys: Key[]): Generator<[string, Fact]> {
  const phy = format ?? (isHe(vector) ? 'HE' : vector.ppdu === 'elr' ? 'UHR' : known.phy);
  for (const key of keys) {
    const value = key === 'phy' ? phy : known[key];
    if (isGiven(key, value)) yield [key, factOf(key, value, (params as Record<string, Param>)[key])];
  }
}

function* userFacts({ known, vector, payloads }: Side, source?: Side): Generator<[string, Fact]> {
  if (vector.ppdu === 'er') return;
  const { users = [], hasAllUsers } = known;
  const first = source?.vector ?? vector;
  if (hasAllUsers && (users.length > 1 || hasManyUsers(first)))
    yield ['users', { label: 'Users', text: String(users.length) }];
  for (const [n, given] of users.entries()) {
    const user = given.size === 'all' ? { ...given, ...placeOfAll(vector) } : given;
    const keys = [user, source?.known.users?.[n] ?? {}].flatMap((one) => userKeysOf(vector, one));
    for (const key of new Set(keys)) {
      if (!isGiven(key, user[key])) continue;
      const isFixed = (key === 'size' || key === 'index') && !hasRus(first);
      const fact = { ...factOf(key, user[key], USER_PARAMS[key]), user: n + 1 };
      yield [`users.${n}.${key}`, isFixed ? { ...fact, isDerived: true } : fact];
    }
    if (payloads?.[n]?.content)
      yield [`users.${n}.content`, { label: 'Content', text: 'As given', user: n + 1 }];
  }
}

/** A side's `vector` says which keys bear on it. For a target, `source` adds those that bore on the source. */
export function factsOf(side: Side, source?: Side): Facts {
  const { vector, lastsNs, extras = [] } = side;
  const kept = source ? keysOf(source.vector).filter((key) => MOSTLY_OFF.includes(key)) : [];
  const keys = [...new Set([...keysOf(vector), ...kept])];
  const facts: Facts = new Map([
    ...commonFacts(
      side,
      keys.filter((key) => FOREMOST.includes(key)),
    ),
    ...userFacts(side, source),
  ]);
  if (lastsNs !== undefined)
    facts.set('airtime', {
      label: 'Airtime',
      text: `${Number((lastsNs / 1000).toFixed(1))} µs`,
      isDerived: true,
    });
  for (const label of extras) facts.set(label, { label, text: '' });
  return new Map([
    ...facts,
    ...commonFacts(
      side,
      keys.filter((key) => !FOREMOST.includes(key)),
    ),
  ]);
}
