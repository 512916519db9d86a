import CRC32 from 'crc-32';
import { LINK, type PacketRecord } from '../../../files/capture/containers';
import { FIELD, FLAG, Radiotap } from '../../../files/capture/radiotap';
import { hasTransmitter, KIND_COUNT, kindName, kindNamed, kindOfOctet } from '../../spec/frames/mac-header';
import { MULTI_STA_TYPE } from '../../spec/frames/multi-sta-ba';
import { TRIGGER_TYPES } from '../../spec/trigger/format';
import { PHYS, readPhy } from './phy-summary';

// What the index keeps of a frame. It is read straight from the bytes, for millions of frames.

export { PHYS };

export const FCS_STATES = ['absent', 'ok', 'bad', 'zero'] as const;
const FCS = { absent: 0, ok: 1, bad: 2, zero: 3 };

/** The kinds of `mac-header.ts`, then one for each Trigger type, then these. */
export const TYPE_NAMES = [
  ...Array.from({ length: KIND_COUNT }, (_, kind) => kindName(kind)),
  ...Array.from({ length: 16 }, (_, type) => `${TRIGGER_TYPES[type] ?? 'Reserved'} Trigger`),
  ...['Multi-STA BlockAck', 'No PSDU', 'Damaged', 'Not 802.11', 'Other protocol version', 'Not captured'],
];
const [MULTI_STA, NO_PSDU, DAMAGED, FOREIGN, OTHER_VERSION, SNAPPED] = [0, 1, 2, 3, 4, 5].map(
  (n) => KIND_COUNT + 16 + n,
);
const [TRIGGER, BLOCK_ACK] = ['Trigger', 'BlockAck'].map(kindNamed);

export const hasMacHeader = (type: number) => type <= MULTI_STA;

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

/** `flags` is -1 if the capture does not say whether frames have an FCS. */
function fcsOf(bytes: Uint8Array, view: DataView, start: number, end: number, flags: number): number {
  if (flags > 0 && flags & FLAG.failedFcs) return FCS.bad;
  if (!(flags & FLAG.hasFcs) || end - start < 8) return FCS.absent;
  const fcs = view.getInt32(end - 4, true);
  if (!fcs) return flags < 0 ? FCS.absent : FCS.zero;
  if (CRC32.buf(bytes.subarray(start, end - 4)) === fcs) return FCS.ok;
  if (flags < 0) return FCS.absent;
  // The FCS leaves out the two octets that pad a header of 26 or 30.
  const fitsAround = (header: number) =>
    CRC32.buf(
      bytes.subarray(start + header + 2, end - 4),
      CRC32.buf(bytes.subarray(start, start + header)),
    ) === fcs;
  return flags & FLAG.isPadded && (fitsAround(26) || fitsAround(30)) ? FCS.ok : FCS.bad;
}

const addressAt = (view: DataView, at: number) =>
  view.getUint32(at, true) + 2 ** 32 * view.getUint16(at + 4, true);

type Located = Pick<PacketRecord, 'at' | 'length' | 'originalLength' | 'link'> & {
  window: { bytes: Uint8Array; view: DataView };
};

/** Fills `out` and `radiotap`. It returns the radiotap flags, or -1 if there are none. */
export function summarize(
  out: Summary,
  radiotap: Radiotap,
  { window: { bytes, view }, at, length, originalLength, link }: Located,
): number {
  if (link === LINK.radiotap) radiotap.read(view, at, length, originalLength);
  else radiotap.clear();
  readPhy(out, bytes, at, radiotap);
  out.ra = out.ta = -1;
  out.fcs = FCS.absent;
  const flags = radiotap.starts[FIELD.flags] ? bytes[at + radiotap.starts[FIELD.flags]] : -1;
  const start = at + radiotap.length;
  const size = length - radiotap.length;

  if (link !== LINK.radiotap && link !== LINK.bare) out.type = FOREIGN;
  else if (link === LINK.radiotap && !radiotap.length) out.type = DAMAGED;
  else if (size < 10 && originalLength > length) out.type = SNAPPED;
  else if (!size) out.type = NO_PSDU;
  else if (size < 10) out.type = DAMAGED;
  else {
    const kind = kindOfOctet(bytes[start]);
    if (originalLength <= length) out.fcs = fcsOf(bytes, view, start, start + size, flags);
    out.type = bytes[start] & 3 ? OTHER_VERSION : kind;
    if (out.type === OTHER_VERSION) return flags;
    out.ra = addressAt(view, start + 4);
    if (size >= 16 && hasTransmitter(kind)) out.ta = addressAt(view, start + 10);
    if (size > 16 && kind === TRIGGER) out.type = KIND_COUNT + (bytes[start + 16] & 15);
    if (size > 16 && kind === BLOCK_ACK && ((bytes[start + 16] >> 1) & 15) === MULTI_STA_TYPE)
      out.type = MULTI_STA;
  }
  return flags;
}
