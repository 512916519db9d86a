import type { Finding } from '../../../core/finding';
import { outlinePpdu } from '../outline';
import { hasRus, type TxUser, type TxVector } from '../vector';
import { knowledgeOf, type Case, type Checked, type OpenKey } from './case';
import { channelRules } from './channels';
import { coordinationRules } from './coordination';
import { druFormatRules } from './dru';
import { formatRules } from './format';
import { lengthRules } from './length';
import { muMimoRules } from './mu-mimo';
import { supportRules } from './support';
import { triggerBasedRules } from './trigger-based';
import { userRules } from './users';

export { durationRules } from './length';
export type { OpenKey };

const RULES = [
  channelRules,
  formatRules,
  druFormatRules,
  triggerBasedRules,
  userRules,
  muMimoRules,
  coordinationRules,
  lengthRules,
  supportRules,
];

const findingsOf = (of: Case) => RULES.flatMap((rules) => [...rules(of)]);

/** The case of a config. Keys may be open where a lab has no value for them. */
export const caseOf = (vector: TxVector, plan: Checked, openKeys: readonly OpenKey[] = []): Case => ({
  vector,
  plan,
  isDecoded: false,
  ...knowledgeOf(openKeys),
});

/** The paths and fixes of the findings are in the keys of the vector. */
export const brokenRules = (vector: TxVector, plan: Checked, openKeys?: readonly OpenKey[]): Finding[] =>
  findingsOf(caseOf(vector, plan, openKeys));

const PLACE_KEYS = ['size', 'index', 'dbw', 'block'] as const;

/** A fix cannot change what was received, but it does tell which of a user's keys offends. */
function withoutFix({ fix, ...finding }: Finding): Finding {
  const [changed = ''] = Object.keys(fix?.patch ?? {});
  return /^users\.\d+$/.test(finding.path) && changed.startsWith(`${finding.path}.`)
    ? { ...finding, path: changed }
    : finding;
}

/**
 * The rules that a decoded PPDU breaks whatever the values of its open keys are. The findings have no fixes, and a path
 * may go on to a user's key, as in `users.2.coding`.
 */
export function rulesOfDecoded(decoded: TxVector, openKeys: readonly OpenKey[]): Finding[] {
  const { knows, knowsOf } = knowledgeOf(openKeys);
  if (!knows('ppdu', 'phy')) return [];
  const open = [...openKeys];
  if (!knows('primary')) open.push('wideMrus');
  // A stand-in must not punch a hole under a user, nor take a seat beside one.
  const users = decoded.users.map((user, n): TxUser => {
    if (!hasRus(decoded) || (knows('bandwidth') && knowsOf(n, ...PLACE_KEYS))) return user;
    open.push('users', `users.${n}.index`);
    if (user.size === 'all') open.push(`users.${n}.size`);
    return { ...user, size: user.size === 'all' ? '26' : user.size, index: Infinity };
  });
  const vector = { ...decoded, users, punctured: knows('punctured') ? decoded.punctured : [] };
  return findingsOf({ ...caseOf(vector, outlinePpdu(vector), open), isDecoded: true }).map(withoutFix);
}
