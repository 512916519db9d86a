import { FCS_STATES, type Framing, type Located } from '../../../files/capture/framing';
import { FIELD } from '../../../files/capture/radiotap';
import {
  EXTENSION_NAMES,
  hasReceiver,
  hasTransmitter,
  isShortBeacon,
  KIND_COUNT,
  kindName,
  kindNamed,
  kindOfOctet,
} from '../../spec/frames/mac-header';
import { MULTI_STA_TYPE } from '../../spec/frames/multi-sta-ba';
import { TRIGGER_TYPES } from '../../spec/trigger/format';
import { PHYS, readPhy } from './phy-summary';

// What the index keeps of a frame. It is read straight from the bytes, for millions of frames.

export { FCS_STATES, PHYS };

/** The kinds of `mac-header.ts`, then one for each Trigger type and each Control Frame Extension, then these. */
export const TYPE_NAMES = [
  ...Array.from({ length: KIND_COUNT }, (_, kind) => kindName(kind)),
  ...Array.from({ length: 16 }, (_, type) => `${TRIGGER_TYPES[type] ?? 'Reserved'} Trigger`),
  ...EXTENSION_NAMES,
  ...['Multi-STA BlockAck', 'No PSDU', 'Damaged', 'Not 802.11', 'Other protocol version', 'Not captured'],
];
const FIRST_EXTENSION = KIND_COUNT + 16;
const [MULTI_STA, NO_PSDU, DAMAGED, FOREIGN, OTHER_VERSION, SNAPPED] = [0, 1, 2, 3, 4, 5].map(
  (n) => FIRST_EXTENSION + EXTENSION_NAMES.length + n,
);
const [TRIGGER, BLOCK_ACK, EXTENSION] = ['Trigger', 'BlockAck', 'Control Frame Extension'].map(kindNamed);

export const hasMacHeader = (type: number) => type <= MULTI_STA;

const FAMILIES = ['management', 'control', 'data', 'other'];

/** What gives a type its colour. */
export const familyOf = (type: number) =>
  type < KIND_COUNT ? FAMILIES[type >> 4] : hasMacHeader(type) ? 'control' : 'other';

/** A number that is not known is -1. */
export const emptySummary = () => ({
  type: 0,
  phy: 0,
  fcs: 0,
  bandwidthMhz: -1,
  mcs: -1,
  bssColor: -1,
  ra: -1,
  ta: -1,
});
export type Summary = ReturnType<typeof emptySummary>;

const addressAt = (view: DataView, at: number) =>
  view.getUint32(at, true) + 2 ** 32 * view.getUint16(at + 4, true);

/** Fills `out` and `framing`. */
export function summarize(out: Summary, framing: Framing, packet: Located): void {
  const { bytes, view } = packet.window;
  framing.read(packet);
  readPhy(out, framing.fields, framing.fieldsAt, framing.radiotap);
  out.ra = out.ta = -1;
  out.fcs = framing.fcs;
  const start = packet.at + framing.start;
  const size = framing.end - framing.start;

  if (framing.holds !== 'frame') out.type = framing.holds === 'foreign' ? FOREIGN : DAMAGED;
  else if (size < 10 && framing.isCut) out.type = SNAPPED;
  // After a PPDU without a PSDU there may still be room for an FCS, or the bits of an S1G NDP.
  else if (packet.length === framing.start || (size < 10 && framing.radiotap.starts[FIELD.noPsdu]))
    out.type = NO_PSDU;
  else if (size < 10) out.type = DAMAGED;
  else if (bytes[start] & 3) out.type = OTHER_VERSION;
  else {
    const kind = kindOfOctet(bytes[start]);
    const extension = bytes[start + 1] & 15;
    out.type = kind;
    if (hasReceiver(kind)) out.ra = addressAt(view, start + 4);
    else if (isShortBeacon(kind)) out.ta = addressAt(view, start + 4);
    if (size >= 16 && hasTransmitter(kind, extension)) out.ta = addressAt(view, start + 10);
    if (kind === EXTENSION && extension < EXTENSION_NAMES.length) out.type = FIRST_EXTENSION + extension;
    if (size > 16 && kind === TRIGGER) out.type = KIND_COUNT + (bytes[start + 16] & 15);
    if (size > 16 && kind === BLOCK_ACK && ((bytes[start + 16] >> 1) & 15) === MULTI_STA_TYPE)
      out.type = MULTI_STA;
  }
}
