import { joinBytes, viewOf } from '../bytes';
import { AsRadiotap } from './as-radiotap';
import { fcsOctetsOf, LINK, linkTypeOf, type PacketRecord } from './containers';
import { crcOfRange } from './crc-range';
import { OTHER_HEADERS, type OtherHeader } from './other-headers';
import { FIELD, FLAG, Radiotap } from './radiotap';

export const FCS_STATES = ['absent', 'ok', 'bad', 'zero'] as const;
const FCS = { absent: 0, ok: 1, bad: 2, zero: 3 };
export const FCS_OCTETS = 4;
const PAD_OCTETS = 2;
/** The flags, where nothing says whether the frame has an FCS. */
const UNSAID = -1;

export type Located = Pick<PacketRecord, 'at' | 'length' | 'originalLength' | 'link'> & {
  window: { bytes: Uint8Array; view: DataView };
};

/** A packet by itself. */
export const locatedOf = (bytes: Uint8Array, link: number, originalLength = bytes.length): Located => ({
  window: { bytes, view: viewOf(bytes) },
  at: 0,
  length: bytes.length,
  originalLength,
  link,
});

/** The length of a MAC header that is no multiple of four octets, or 0. */
function oddHeaderOctets(first: number, second: number): number {
  const isAckOrCts = (first & 0xef) === 0xc4;
  if ((first & 0x0f) !== 0x08) return isAckOrCts ? 10 : 0;
  const qos = first & 0x80 ? (second & 0x80 ? 6 : 2) : 0;
  const header = 24 + ((second & 3) === 3 ? 6 : 0) + qos;
  return header % 4 ? header : 0;
}

/** Finds the radio's header, the frame and its FCS in a packet. One object serves many packets. */
export class Framing {
  /** The fields of the header, whatever its kind. They count from `fieldsAt` in `fields`. */
  readonly radiotap = new Radiotap();
  fields: Uint8Array = new Uint8Array();
  fieldsAt = 0;
  /** Set if the header is not radiotap's. */
  other: OtherHeader | undefined;
  holds: 'frame' | 'damage' | 'foreign' = 'frame';
  /** Of what is foreign. Under PPI it is the one that the header gives. */
  linkType = 0;
  problem: string | undefined;
  /** Of the frame, from the start of the packet. The end is that of what was captured, before any of the FCS. */
  start = 0;
  end = 0;
  /** Whether the capture lacks some of what comes before the FCS. */
  isCut = false;
  /** Whether the packet, had all of it been kept, would end in four octets for an FCS. */
  endsInFcs = false;
  /** Whether the capture says if it does. Otherwise it does if they are the right FCS. */
  isSaid = false;
  /** The length of the MPDU on the air, with its FCS. */
  sentOctets = 0;
  /** From the start of the frame: where a driver put two octets after the MAC header. 0 if it did not. */
  padAt = 0;
  /** An index of `FCS_STATES`. */
  fcs = FCS.absent;
  isReportedBad = false;
  private readonly translation = new AsRadiotap();

  read(packet: Located): this {
    const flags = this.readHeader(packet);
    const declared = fcsOctetsOf(packet.link);
    this.findFcs(
      packet,
      flags !== UNSAID ? flags : declared === FCS_OCTETS ? FLAG.hasFcs : declared ? UNSAID : 0,
    );
    return this;
  }

  private readHeader({ window: { bytes, view }, at, length, originalLength, link }: Located): number {
    const { radiotap } = this;
    let type = linkTypeOf(link);
    let flags = UNSAID;
    this.start = 0;
    this.holds = 'frame';
    this.other = this.problem = undefined;
    if (type !== LINK.radiotap && OTHER_HEADERS.has(type)) {
      const other = (this.other = OTHER_HEADERS.get(type)?.(view, at, length));
      type = other?.link ?? LINK.bare;
      if (other && (!other.length || other.length > Math.max(length, originalLength))) {
        this.holds = 'damage';
        this.problem = `The ${other.name} header is cut short or damaged, so the frame cannot be found.`;
        this.other = undefined;
        radiotap.clear();
        return flags;
      }
      this.start = Math.min(length, other?.length ?? 0);
      this.problem = other?.problem;
      flags = other?.flags ?? UNSAID;
    }
    if (type === LINK.radiotap) {
      this.other = undefined;
      this.fields = bytes;
      this.fieldsAt = at + this.start;
      radiotap.read(view, this.fieldsAt, length - this.start, originalLength - this.start);
      this.start += radiotap.length;
      this.problem = radiotap.problem;
      if (!radiotap.length) this.holds = 'damage';
      return radiotap.starts[FIELD.flags] ? bytes[this.fieldsAt + radiotap.starts[FIELD.flags]] : flags;
    }
    radiotap.clear();
    if (type !== LINK.bare) {
      this.holds = 'foreign';
      this.linkType = type;
      this.other = undefined;
    }
    this.fields = this.translation.bytes;
    this.fieldsAt = 0;
    if (this.other) this.translation.fill(radiotap, this.other);
    return flags;
  }

  private findFcs({ window: { bytes, view }, at, length, originalLength }: Located, flags: number): void {
    const { start } = this;
    const sent = Math.max(length, originalLength);
    const isSaid = (this.isSaid = flags !== UNSAID);
    const first = at + start;
    const fcsAt = at + length - FCS_OCTETS;
    this.isReportedBad = isSaid && (flags & FLAG.failedFcs) > 0;
    this.endsInFcs = isSaid && (flags & FLAG.hasFcs) > 0 && sent > start;
    const header =
      isSaid && flags & FLAG.isPadded && length > start + 1
        ? oddHeaderOctets(bytes[first], bytes[first + 1])
        : 0;
    this.padAt = start + header + PAD_OCTETS + (this.endsInFcs ? FCS_OCTETS : 0) <= sent ? header : 0;
    this.fcs = this.isReportedBad ? FCS.bad : FCS.absent;

    if (
      this.holds === 'frame' &&
      !this.isReportedBad &&
      sent === length &&
      fcsAt > first &&
      (this.endsInFcs || !isSaid)
    ) {
      const fcs = view.getInt32(fcsAt, true);
      if (fcs && crcOfRange(view, first, fcsAt) === fcs) {
        this.fcs = FCS.ok;
        this.endsInFcs = true;
        this.padAt = 0;
      } else if (fcs === -1 && this.other?.name === 'AVS') this.endsInFcs = true;
      else if (this.endsInFcs)
        this.fcs = !fcs ? FCS.zero : this.fitsAroundPad(view, first, fcsAt, fcs) ? FCS.ok : FCS.bad;
    }
    const whole = Math.max(start, sent - (this.endsInFcs ? FCS_OCTETS : 0));
    this.end = Math.min(length, whole);
    this.isCut = whole > length;
    this.sentOctets = whole > start ? whole - start - (this.padAt ? PAD_OCTETS : 0) + FCS_OCTETS : 0;
  }

  private fitsAroundPad(view: DataView, first: number, fcsAt: number, fcs: number): boolean {
    const pad = first + this.padAt;
    return pad > first && crcOfRange(view, pad + PAD_OCTETS, fcsAt, crcOfRange(view, first, pad)) === fcs;
  }

  /** The MPDU of the packet that was read, as it was on the air, up to `end` in the packet. */
  mpduOf(packet: Uint8Array, end = this.end): Uint8Array {
    const frame = packet.subarray(this.start, this.holds === 'frame' ? end : 0);
    const { padAt } = this;
    return padAt ? joinBytes([frame.subarray(0, padAt), frame.subarray(padAt + PAD_OCTETS)]) : frame;
  }
}
