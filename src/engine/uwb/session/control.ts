import type { Values } from '../../bits/format';
import { BITMAP_LENGTHS } from '../params';
import { isProxy, type SessionConfig } from './lab';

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

export const respondersTransmit = ({ scenario }: SessionConfig) => scenario.endsWith('rx');
export const blockRstu = ({ slotRstu, slotsPerRound, roundsPerBlock }: SessionConfig) =>
  slotRstu * slotsPerRound * roundsPerBlock;

/** The Sensing Control field that asks for a bitmap of all ones. */
export function sensingControl(config: SessionConfig, bitmapLength: number): Values {
  const code = BITMAP_LENGTHS.findIndex((length) => length === bitmapLength);
  return {
    commonSensingControlPresent: 1,
    cirReportParametersPresent: 1,
    sensingMode: isProxy(config) ? 3 : config.scenario.startsWith('bi') ? 1 : 2,
    responderRole: Number(!respondersTransmit(config)),
    bitmapLength: code,
    subWindow: code,
  };
}

export const bitmapLengthIn = (values: Values) => BITMAP_LENGTHS[Number(values.bitmapLength)];
