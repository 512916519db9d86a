import { error, type Finding, type Fix } from '../../../core/finding';
import type { Source } from '../../../core/source';
import type { Outline } from '../outline';
import type { TxUser, TxVector } from '../vector';

/**
 * A part of a vector that is not known, and holds a stand-in. `users` means that some users may be missing,
 * `users.mcs` that nobody's MCS is known, and `users.2.mcs` that one user's is not. `wideMrus` means that the MRUs that
 * span several 80 MHz cannot be placed among the other RUs, as in a Trigger that is read without its primary channel.
 */
export type OpenKey =
  | keyof TxVector
  | `users.${keyof TxUser}`
  | `users.${number}.${keyof TxUser}`
  | 'wideMrus';

/** A plan will do. Without its SIG symbols, the length of a PPDU is a lower bound. */
export type Checked = Outline & { sigSymbols?: number; fewestSigSymbols?: number };

/** What the rules look at. Each asks whether the values that it needs are known. */
export interface Case {
  vector: TxVector;
  plan: Checked;
  /** Someone else sent it, so nothing is to be said of how it would be sent here. */
  isDecoded: boolean;
  knows(...keys: OpenKey[]): boolean;
  knowsOf(position: number, ...keys: (keyof TxUser)[]): boolean;
}

export function knowledgeOf(openKeys: readonly OpenKey[]): Pick<Case, 'knows' | 'knowsOf'> {
  const open = new Set(openKeys);
  return {
    knows: (...keys) => !keys.some((key) => open.has(key)),
    knowsOf: (position, ...keys) =>
      !keys.some((key) => open.has(`users.${key}`) || open.has(`users.${position}.${key}`)),
  };
}

export const knowsOfAll = ({ knowsOf }: Case, users: { position: number }[], ...keys: (keyof TxUser)[]) =>
  users.every(({ position }) => knowsOf(position, ...keys));

/** Words on what is sent instead, which hold for a config only. */
export const ifSent = ({ isDecoded }: Case, words: string) => (isDecoded ? '' : words);

/** What is wrong with a user, and the label and changes of a fix. */
export type Objection = [message: string, source: Source, label?: string, changes?: Partial<TxUser>];

export function userFinding(
  severity: typeof error,
  position: number,
  ...[message, source, label, changes = {}]: Objection
): Finding {
  const path = `users.${position}`;
  const patch = Object.fromEntries(Object.entries(changes).map(([key, value]) => [`${path}.${key}`, value]));
  return severity(path, `User ${position + 1}: ${message}.`, source, label ? { label, patch } : undefined);
}

export const userError = (position: number, ...objection: Objection) =>
  userFinding(error, position, ...objection);

export const setting = (label: string, patch: Partial<TxVector>): Fix => ({ label, patch });
