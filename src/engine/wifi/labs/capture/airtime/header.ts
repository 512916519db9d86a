// What a frame's radio header says of its PPDU. It is read straight from the bytes, for tens of thousands of frames at once.
import { Framing, locatedOf } from '../../../../files/capture/framing';
import { valueOf, type Capture } from '../../../../files/capture/pages';
import { AMPDU, FIELD } from '../../../../files/capture/radiotap';
import { frequencyOf } from '../phy-summary';

const EMPTY_SUBFRAME = AMPDU.knowsEmpty | AMPDU.isEmpty;

/** The channel flags of turbo, half and quarter rate. */
const OTHER_CLOCKS = 0xe010;

/** One serves all frames, so a header's `bytes` and `radiotap` hold only until the next is read. */
const framing = new Framing();

function unsigned(bytes: Uint8Array, at: number, octets: number): number {
  let value = 0;
  for (let n = octets - 1; n >= 0; n--) value = 256 * value + bytes[at + n];
  return value;
}

export function headerOf(capture: Capture, frame: number) {
  const packet = capture.bytesOf(frame);
  const { radiotap, other, fields, fieldsAt, start, end, sentOctets, problem } = framing.read(
    locatedOf(packet, valueOf(capture, 'link', frame), valueOf(capture, 'originalLength', frame)),
  );
  const { starts, length } = radiotap;
  const bytes = fieldsAt ? fields.subarray(fieldsAt) : fields;
  /** 0 if the field is absent. */
  const read = (field: number, offset: number, octets: number) =>
    starts[field] && unsigned(bytes, starts[field] + offset, octets);
  const ampduFlags = read(FIELD.ampdu, 4, 1);
  const isEmpty = starts[FIELD.noPsdu] || (ampduFlags & EMPTY_SUBFRAME) === EMPTY_SUBFRAME;
  const isSnapped = other ? other.length > start : length > 0 && unsigned(bytes, 2, 2) > length;
  return {
    frame,
    bytes,
    radiotap,
    packet,
    start,
    end,
    /** On the air, with the FCS. */
    octets: isEmpty ? 0 : sentOctets,
    isCut: isSnapped || problem !== undefined,
    hasOtherClock: (read(FIELD.channel, 2, 2) & OTHER_CLOCKS) > 0,
    frequencyMhz: frequencyOf(bytes, 0, radiotap),
    tsftUs: read(FIELD.tsft, 0, 8),
    hasSignal: starts[FIELD.signal] > 0,
    reference: starts[FIELD.ampdu] ? read(FIELD.ampdu, 0, 4) : undefined,
    isLast: ampduFlags & AMPDU.knowsLast ? (ampduFlags & AMPDU.isLast) > 0 : undefined,
  };
}

export type Header = ReturnType<typeof headerOf>;
