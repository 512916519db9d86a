import { PAGE_FRAMES, type Capture } from '../../../files/capture/pages';
import { FCS_STATES } from '../../../files/capture/framing';
import { DATA, KIND_COUNT } from '../../spec/frames/mac-header';
import { TYPE_NAMES } from './summary';

// One pass over the index finds who sends, and the few frames of each that are worth decoding.

export const MAX_SENDERS = 2 ** 15;
const SLOT_BITS = 16;
const BAD_FCS = FCS_STATES.indexOf('bad');

/** The kinds of frames that tell of their sender, from the one that is trusted most. */
export const TELLING = [
  'Beacon',
  'Association Request',
  'Probe Response',
  'Association Response',
  'Data',
  'Trigger',
  'Probe Request',
] as const;
export type Telling = (typeof TELLING)[number];

const TELLING_OF_TYPE = Int8Array.from(TYPE_NAMES, (name, type) => {
  const isData = type < KIND_COUNT && type >> 4 === DATA;
  const kind = isData
    ? 'Data'
    : name.endsWith('Trigger')
      ? 'Trigger'
      : name.replace('Reassociation', 'Association');
  return TELLING.findIndex((telling) => telling === kind);
});

export interface Sender {
  address: number;
  frames: number;
  /** A bit for each entry of `PHYS` that it has sent. */
  phys: number;
  /** Of its last PPDU that had one, or -1. */
  bssColor: number;
  /** For each of `TELLING`: its last whole frame, or else its last, or -1. */
  last: number[];
  /** A bit for each of `last` that is whole. */
  wholes: number;
}

export function findSenders({ pages, frameCount }: Capture) {
  const senders: Sender[] = [];
  // A Map would box each 48-bit key, which for millions of frames costs as much as reading the file.
  const slots = new Uint16Array(2 ** SLOT_BITS);
  let isFull = false;
  pages.forEach(({ ta, fcs, type, phy, bssColor, length, originalLength }, page) => {
    const first = page * PAGE_FRAMES;
    for (let n = 0, end = Math.min(PAGE_FRAMES, frameCount - first); n < end; n++) {
      if (ta[n] < 0 || fcs[n] === BAD_FCS) continue;
      // A control frame sets the group bit of its TA to signal a bandwidth.
      const address = ta[n] - (ta[n] & 1);
      if (!address) continue;
      let slot =
        Math.imul(Math.imul(address | 0, 0x85ebca6b) ^ (address / 2 ** 24), 0x9e3779b1) >>> (32 - SLOT_BITS);
      while (slots[slot] && senders[slots[slot] - 1].address !== address) slot = (slot + 1) % slots.length;
      if (!slots[slot]) {
        isFull = senders.length === MAX_SENDERS;
        if (isFull) continue;
        slots[slot] = senders.push({
          address,
          frames: 0,
          phys: 0,
          bssColor: -1,
          last: TELLING.map(() => -1),
          wholes: 0,
        });
      }
      const sender = senders[slots[slot] - 1];
      sender.frames++;
      sender.phys |= 1 << phy[n];
      if (bssColor[n] > 0) sender.bssColor = bssColor[n];
      const telling = TELLING_OF_TYPE[type[n]];
      if (telling < 0) continue;
      if (length[n] === originalLength[n]) sender.wholes |= 1 << telling;
      else if (sender.wholes & (1 << telling)) continue;
      sender.last[telling] = first + n;
    }
  });
  return { senders, isFull };
}
