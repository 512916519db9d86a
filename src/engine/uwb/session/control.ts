import type { Values } from '../../bits/format';
import { sameJson } from '../../core/collections';
import { SENSING_CONTROL } from '../ies/sensing-control';
import type { SessionConfig } from './lab';
import { wordOf, type Frame } from './messages';

export const INITIATOR = 'I';
export const REQUESTER = 'Q';
export const SESSION_ID = 1;
export const RSTU_PER_MS = 1200;

export const responderName = (position: number) => `R${position + 1}`;

/** Short addresses: the initiator is 1, the requester 2, and the responders count from 0x101. */
export const addressOf = (device: string) =>
  ({ [INITIATOR]: 1, [REQUESTER]: 2 })[device] ?? 0x100 + Number(device.slice(1));
export const deviceAt = (address: number) =>
  [INITIATOR, REQUESTER][address - 1] ?? responderName(address - 0x101);

export const blockRstu = ({ slotRstu, slotsPerRound, roundsPerBlock }: SessionConfig) =>
  slotRstu * slotsPerRound * roundsPerBlock;

const slotKey = (name: string) => `slot of ${name}`;

/** Gives each responder its slots. An update is one Sensing Control field for all, or one each if they differ. */
export function controlFrame(
  block: number,
  names: string[],
  turns: { device: string; slot: number }[],
  fields: Values[],
): Frame {
  const schedule = names.map((name) => {
    const slots = turns.filter(({ device }) => device === name).map(({ slot }) => slot);
    return [slotKey(name), slots.length === 1 ? slots[0] : slots] as const;
  });
  const sent = fields.every((values) => sameJson(values, fields[0])) ? fields.slice(0, 1) : fields;
  return {
    kind: 'control',
    params: { block, ...Object.fromEntries(schedule) },
    words: sent.map((values) => wordOf(SENSING_CONTROL, values)),
  };
}

export const slotsIn = ({ params }: Frame, name: string) => [params[slotKey(name)] ?? []].flat().map(Number);

export function updateFor({ params, words }: Frame, name: string) {
  const scheduled = Object.keys(params).filter((key) => key.startsWith(slotKey('')));
  return words.at(words.length > 1 ? scheduled.indexOf(slotKey(name)) : 0);
}
