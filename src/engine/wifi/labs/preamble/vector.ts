import { isRecord } from '../../../core/collections';
import type { Finding } from '../../../core/finding';
import { txVector, type TxVector } from '../../ppdu/vector';
import { contentOf } from './content';
import type { PreambleConfig } from './params';
import { userRecord } from './user-params';

/** The config's keys are those of the vector, but that payloads have a content, and a free length is 0. */
export const vectorOf = (config: PreambleConfig): TxVector =>
  txVector({
    ...config,
    dataSymbols: config.dataSymbols || null,
    users: config.users.map((one) => ({ ...one, payloadOctets: contentOf(config, one).octets })),
  });

/** A rule's fix, in the config's terms. */
export function inConfigTerms(finding: Finding): Finding {
  if (!finding.fix) return finding;
  const asUser = (value: unknown) =>
    isRecord(value)
      ? Object.fromEntries(Object.entries(value).filter(([key]) => key in userRecord.default))
      : value;
  const entries = Object.entries(finding.fix.patch).map(([path, value]) => [
    path,
    path === 'dataSymbols' ? (value ?? 0) : Array.isArray(value) ? value.map(asUser) : asUser(value),
  ]);
  return { ...finding, fix: { ...finding.fix, patch: Object.fromEntries(entries) } };
}
