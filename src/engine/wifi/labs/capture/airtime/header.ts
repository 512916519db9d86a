// What a frame's radio header says of its PPDU. It is read straight from the bytes, for tens of thousands of frames at once.
import { viewOf } from '../../../../files/bytes';
import { LINK } from '../../../../files/capture/containers';
import { valueOf, type Capture } from '../../../../files/capture/pages';
import { FIELD, FLAG, Radiotap } from '../../../../files/capture/radiotap';
import { FCS_OCTETS } from '../../../spec/frames/a-mpdu';
import { DATA } from '../../../spec/frames/mac-header';
import { frequencyOf } from '../phy-summary';
import { FCS_STATES } from '../summary';

const AMPDU = { isEmpty: 3, knowsLast: 4, isLast: 8 };

/** The channel flags of turbo, half and quarter rate. */
const OTHER_CLOCKS = 0xe010;

/** Some drivers pad the MAC header of a data frame to four octets. Only a fourth address and QoS Control leave two over. */
function paddingOf(mpdu: Uint8Array, octets: number): number {
  const [hasQos, hasFourth] = [mpdu[0] >> 7, Number((mpdu[1] & 3) === 3)];
  const isUneven = ((mpdu[0] >> 2) & 3) === DATA && hasQos !== hasFourth;
  return isUneven && octets >= (hasQos ? 28 : 32) + FCS_OCTETS ? 2 : 0;
}

/** One serves all frames, so `radiotap` holds only until the next is read. */
const radiotap = new Radiotap();

export function headerOf(capture: Capture, frame: number) {
  const bytes = capture.bytesOf(frame);
  const view = viewOf(bytes);
  const sent = valueOf(capture, 'originalLength', frame);
  if (valueOf(capture, 'link', frame) === LINK.radiotap) radiotap.read(view, 0, bytes.length, sent);
  else radiotap.clear();
  const { starts, length } = radiotap;
  const flags = starts[FIELD.flags] ? bytes[starts[FIELD.flags]] : undefined;
  const hasFcs =
    flags === undefined ? FCS_STATES[valueOf(capture, 'fcs', frame)] !== 'absent' : flags & FLAG.hasFcs;
  const ampdu = starts[FIELD.ampdu];
  const ampduFlags = ampdu && bytes[ampdu + 4];
  const mpdu = bytes.subarray(length);
  const isEmpty = sent === length || (ampduFlags & AMPDU.isEmpty) === AMPDU.isEmpty;
  const octets = isEmpty ? 0 : sent - length + (hasFcs ? 0 : FCS_OCTETS);
  return {
    ...{ frame, bytes, mpdu, radiotap, flags },
    /** On the air, with the FCS. */
    octets: octets - ((flags ?? 0) & FLAG.isPadded ? paddingOf(mpdu, octets) : 0),
    isCut: radiotap.problem !== undefined || (length > 0 && view.getUint16(2, true) > length),
    hasOtherClock:
      starts[FIELD.channel] > 0 && (view.getUint16(starts[FIELD.channel] + 2, true) & OTHER_CLOCKS) > 0,
    frequencyMhz: frequencyOf(bytes, 0, radiotap),
    /** 0 if there is none. */
    tsftUs: starts[FIELD.tsft] && Number(view.getBigUint64(starts[FIELD.tsft], true)),
    hasSignal: starts[FIELD.signal] > 0,
    reference: ampdu ? view.getUint32(ampdu, true) : undefined,
    isLast: ampduFlags & AMPDU.knowsLast ? (ampduFlags & AMPDU.isLast) > 0 : undefined,
  };
}

export type Header = ReturnType<typeof headerOf>;
