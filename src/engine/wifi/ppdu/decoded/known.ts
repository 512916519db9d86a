// What is known of someone else's PPDU, held to the rules of a config.
import type { Values } from '../../../bits/format';
import type { Finding } from '../../../core/finding';
import { citation } from '../../../core/source';
import { MCS } from '../../spec/mcs';
import { REGULAR_PLAN } from '../../spec/sources';
import { rulesOfDecoded } from '../rules';
import type { OpenKey } from '../rules/case';
import { txUser, txVector, type TxUser, type TxVector } from '../vector';

/** A part of a vector. What is missing or undefined is not known. */
export type Known = Partial<Omit<TxVector, 'users'>> & {
  users?: Partial<TxUser>[];
  hasAllUsers?: boolean;
};

/** Of a decoded field, which is null where a capture does not know it. */
export const numberIn = (values: Values | undefined, name: string) => {
  const value = values?.[name];
  return typeof value === 'number' ? value : undefined;
};

/** `value` in other terms, if it is known. */
export const ifKnown = <T, U>(value: T | undefined, convert: (value: T) => U) =>
  value === undefined ? undefined : convert(value);

export const flagIn = (values: Values | undefined, name: string) => ifKnown(numberIn(values, name), Boolean);

/** Unless it is reserved. */
export const mcsIn = (values: Values | undefined) =>
  ifKnown(numberIn(values, 'mcs'), (mcs) => (mcs in MCS ? mcs : undefined));

export const defined = <T extends object>(parts: T) =>
  Object.fromEntries(Object.entries(parts).filter(([, value]) => value !== undefined)) as Partial<T>;

const missingIn = (given: object, whole: object) => Object.keys(whole).filter((key) => !(key in given));

/**
 * Simulators and test generators fill fields of the earlier standards with zeros or at random, and such a word can still
 * be read. So only a motion of 802.11bn, or an RU that cannot be there, makes someone else's PPDU an error.
 */
function weighed(finding: Finding): Finding {
  const { severity, source } = finding;
  const isGrave = source.startsWith('802.11bn') || source === citation(REGULAR_PLAN).source;
  return severity === 'error' && !isGrave ? { ...finding, severity: 'warning' } : finding;
}

/** The rules that the PPDU breaks whatever the rest of it is. Their paths are the vector's. */
export function rulesOfKnown({ users = [], hasAllUsers = false, ...common }: Known): Finding[] {
  const given = { ...defined(common), users: users.map(defined) };
  const open = [
    ...missingIn(given, txVector()),
    ...(hasAllUsers ? [] : ['users']),
    ...(users.length ? given.users : [{}]).flatMap((user, n) =>
      missingIn(user, txUser()).map((key) => (users.length ? `users.${n}.${key}` : `users.${key}`)),
    ),
  ];
  return rulesOfDecoded(txVector(given), open as OpenKey[]).map(weighed);
}

/** The fields that may carry a key of the vector or of a user, if not one of its own name. */
const FIELDS: Record<string, string[] | undefined> = {
  phy: ['phyVersion'],
  ppdu: ['ppduType', 'ppduFormat'],
  uplink: ['ulDl'],
  band: ['bandwidth', 'bandwidthOrRu'],
  bandwidth: ['ulBw', 'bandwidthOrRu'],
  punctured: ['puncturedInfo'],
  coordination: ['coBfCoSrOff'],
  interferenceMitigation: ['interferenceMitigationOff'],
  giLtf: ['giLtfOrTxopSharing', 'gi'],
  sigSymbols: ['sigSymbolsMinus1'],
  dataSymbols: ['ulLength', 'symbolsMinus1'],
  paddingFactor: ['preFecPadding'],
  users: ['usersMinus1'],
  staId: ['aid12'],
  streams: ['nss', 'nssMinus1', 'nstsMinus1', 'nsts', 'spatialConfig'],
  coding: ['ldpc', 'ldpcOrBssColorIndication'],
  index: ['ruB7B1', 'staId'],
};

const fieldIn = (values: Values, key: string) =>
  [...(FIELDS[key] ?? []), key].find((name) => numberIn(values, name) !== undefined);

/** Where a word has what `path` names in the vector, if it does. Its first User field is for user `firstUser`. */
export function fieldOf(path: string, values: Values, firstUser = 0): string | undefined {
  const [key, position, userKey = 'index'] = path.split('.');
  if (position === undefined) return fieldIn(values, key);
  if (!Array.isArray(values.users)) return fieldIn(values, userKey);
  const n = Number(position) - firstUser;
  const user = values.users[n] as Values | undefined;
  return user && `users.${n}.${fieldIn(user, userKey) ?? fieldIn(user, 'index') ?? 'mcs'}`;
}
