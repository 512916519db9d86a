import CRC32 from 'crc-32';
import { CONTROL, DATA, kindName, kindOfOctet, MANAGEMENT } from '../../wifi/spec/frames/mac-header';
import { latinOf, startsWith, viewOf } from '../bytes';

// Whether octets that came without a container are an 802.11 frame. Any octets fit a MAC header, so more is asked for.

const MAX_MPDU_OCTETS = 11_454;
const FLAG = { toDs: 1, fromDs: 2, moreFragments: 4, protected: 0x40, htc: 0x80 };

/** The least and most octets of a control frame, without its FCS. The most are far past any real list of users. */
const CONTROL_OCTETS: Record<string, [number, number] | undefined> = {
  ...{
    Ack: [10, 10],
    CTS: [10, 10],
    RTS: [16, 16],
    'PS-Poll': [16, 16],
    'CF-End': [16, 16],
    'CF-End+CF-Ack': [16, 16],
  },
  ...{
    'Beamforming Report Poll': [17, 17],
    NDPA: [17, 512],
    BlockAckReq: [20, 128],
    BlockAck: [18, 2048],
    Trigger: [24, 1024],
  },
};

const isBroadcast = (address: Uint8Array) => address.every((octet) => octet === 0xff);

const isStation = (address: Uint8Array) => address.length === 6 && !(address[0] & 1) && address.some(Boolean);

function fitsControl(frame: Uint8Array, name: string): boolean {
  const [least, most] = CONTROL_OCTETS[name] ?? [Infinity, 0];
  const fits = [0, 4].some((fcs) => frame.length - fcs >= least && frame.length - fcs <= most);
  const receiver = frame.subarray(4, 10);
  return (
    fits &&
    !(frame[1] & (FLAG.toDs | FLAG.fromDs | FLAG.moreFragments | FLAG.htc)) &&
    (frame[3] < 0x80 || name === 'PS-Poll') &&
    (isStation(receiver) || isBroadcast(receiver) || name === 'CTS')
  );
}

/** The BSSID is that of one of its ends, or a wildcard. */
function fitsManagement(frame: Uint8Array): boolean {
  const [receiver, transmitter, bssid] = [4, 10, 16].map((at) => frame.subarray(at, at + 6));
  return (
    !(frame[1] & FLAG.fromDs) &&
    isStation(transmitter) &&
    (isBroadcast(bssid) || [receiver, transmitter].map(latinOf).includes(latinOf(bssid)))
  );
}

/** Its body is empty, or starts as an MSDU, an A-MSDU or a CCMP or GCMP header does. */
function fitsData(frame: Uint8Array): boolean {
  const hasQos = frame[0] >= 0x80;
  const body = frame.subarray(
    24 + ((frame[1] & 3) === 3 ? 6 : 0) + (hasQos ? (frame[1] & FLAG.htc ? 6 : 2) : 0),
  );
  if (!isStation(frame.subarray(10, 16)) || frame[3] > 0x80) return false;
  if (frame[0] & 0x40) return body.length === 0 || body.length === 4;
  if (frame[1] & FLAG.protected) return body[2] === 0 && (body[3] & 0x3f) === 0x20;
  return [0, 2, 14].some((at) => startsWith(body.subarray(at), '\xaa\xaa\x03'));
}

export function isFrame(frame: Uint8Array): boolean {
  if (frame.length < 10 || frame.length > MAX_MPDU_OCTETS) return false;
  if (
    frame.length >= 14 &&
    CRC32.buf(frame.subarray(0, -4)) === viewOf(frame).getInt32(frame.length - 4, true)
  )
    return true;
  const kind = kindOfOctet(frame[0]);
  if (frame[0] & 3 || kindName(kind) === 'Reserved') return false;
  if (kind >> 4 === CONTROL) return fitsControl(frame, kindName(kind));
  return (
    frame.length >= 24 &&
    (kind >> 4 === MANAGEMENT ? fitsManagement(frame) : kind >> 4 === DATA && fitsData(frame))
  );
}
