import { bitsOf, octetsOf } from '../../bits/bits';
import { asciiOf, joinBytes, pack } from '../../files/bytes';
import { FIELD } from '../../files/capture/radiotap';
import { withRadiotap, type Packet } from '../../files/capture/write';
import { bytesOfWord, EMPTY_MSDU, plainFrame } from '../../wifi/spec/frames/build';
import { MAX_NON_HT_OCTETS, NON_HT_RATES, rateCodeOf } from '../../wifi/spec/non-ht';
import { L_SIG_FIELD } from '../../wifi/spec/radiotap/earlier-fields';
import { encodeTable } from '../../wifi/spec/radiotap/field-table';
import { channelField } from '../../wifi/spec/radiotap/radiotap-fields';
import { lSigLengthOf } from '../../wifi/spec/timing';
import { nonHtUs } from '../core/ppdus';
import type { TraceEvent } from '../core/trace';
import { countOf, lowestOf, spanOf } from '../core/units';
import type { World } from '../core/world';
import { addressOf, bitmapOf, frameBits, type TracedFrame } from './frame-bits';

const BROADCAST = 2 ** 48 - 1;
const COMPRESSED = 2;

/** A Vendor Specific Action frame, under a locally administered identifier. */
const STAND_IN = Uint8Array.of(127, 2, 0, 0);

/** The frame's bytes, and a remark if they only stand for it. An NDP has none. */
function bytesOf(frame: TracedFrame, apAid: number): [bytes?: Uint8Array, remark?: string] {
  const { name, from, to, navUs, isFromAp, says } = frame;
  const word = frameBits(frame);
  if (word) return [bytesOfWord(word)];
  const short = {
    duration: Math.min(navUs, 2 ** 15 - 1),
    ra: to.length === 1 ? addressOf(to[0]) : BROADCAST,
  };
  const both = { ...short, ta: addressOf(from) };
  const long = { ...both, address3: addressOf(apAid) };
  const qos = {
    ...long,
    toDs: Number(!isFromAp && to[0] === apAid),
    fromDs: Number(isFromAp),
    tid: Number(says.tid ?? 0),
  };
  const sequence = Number(says.firstSn ?? 0) % 4096;
  switch (name) {
    case 'NDP':
      return [];
    case 'Ack':
    case 'CTS':
      return [plainFrame(name, { ...short, ...(!to.length && { ra: both.ta }) })];
    case 'Defer Signal':
      return [plainFrame('CTS', short)];
    case 'RTS':
    case 'CF-End':
      return [plainFrame(name, both)];
    case 'BlockAck': {
      const { fragment, bitmap } = bitmapOf(says.bitmap);
      return [
        plainFrame(
          name,
          both,
          joinBytes([
            pack([2, (COMPRESSED << 1) | (qos.tid << 12)], [2, fragment | (sequence << 4)]),
            octetsOf(bitsOf(bitmap)),
          ]),
        ),
      ];
    }
    case 'BlockAckReq':
      return [plainFrame(name, both, pack([2, (COMPRESSED << 1) | (qos.tid << 12)], [2, sequence << 4]))];
    case 'QoS Null':
      return [plainFrame(name, { ...qos, powerManagement: Number(says.powerManagement ?? 0) })];
    case 'Data':
      return [
        plainFrame('QoS Data', { ...qos, sequence }, EMPTY_MSDU),
        'One short MPDU stands for the PPDU.',
      ];
    default:
      return [
        plainFrame('Action', long, joinBytes([STAND_IN, asciiOf(name)])),
        'Its bits are not modelled, so a vendor-specific frame stands for it.',
      ];
  }
}

/** Those of control and management frames. */
const BASIC_MBPS = [24, 12, 6] as const;

/** The rate, where these very bytes last as long as the trace has them at one. Otherwise an L-SIG that announces as much. */
function timingOf({ says }: TracedFrame, us: number, bytes?: Uint8Array): Record<number, Uint8Array> {
  const own = NON_HT_RATES.find((rate) => rate === says.rateMbps);
  const mbps = says.mpdus
    ? undefined
    : BASIC_MBPS.find((rate) => bytes && nonHtUs(bytes.length, rate) === us);
  if (mbps) return { [FIELD.rate]: pack([1, 2 * mbps]) };
  const lSig = own
    ? { rate: rateCodeOf(own), length: Number(says.octets) }
    : { rate: rateCodeOf(6), length: lSigLengthOf(1000 * us) };
  return lSig.length > 0 && lSig.length <= MAX_NON_HT_OCTETS
    ? { [FIELD.lSig]: encodeTable(L_SIG_FIELD, lSig) }
    : {};
}

/** One packet for each frame of the trace. Its comment has the frame's name, parameters and reason. */
export function packetsOf({ trace, radios }: World): Packet[] {
  const isFrame = ({ kind }: TraceEvent) => kind === 'data' || kind === 'control' || kind === 'management';
  const events = (trace?.events ?? []).filter(isFrame).sort((a, b) => a.start - b.start);
  return events.map(({ name, radio, to, start, end, channels, navUs, says = {}, why, isLost }) => {
    const { device } = radios[radio];
    const frame = {
      name,
      from: device.index + 1,
      to: to.map((one) => radios[one].device.index + 1),
      isFromAp: device.isAp,
      channels,
      navUs,
      says,
    };
    const [bytes, remark] = bytesOf(frame, device.client?.ap ?? frame.from);
    const parameters = Object.entries(says).flatMap(([key, value]) =>
      key.startsWith('bitmap') ? [] : `${key} ${value}`,
    );
    const comment = [
      `${[`${name} from ${device.name}`, `${end - start} µs`, `${20 * countOf(spanOf(channels))} MHz`, ...parameters].join(', ')}.`,
      isLost && 'Not all of it arrived.',
      why.text,
      remark,
    ];
    return {
      timeNs: 1000 * start,
      bytes: withRadiotap(bytes, {
        [FIELD.channel]: channelField(1 + 4 * lowestOf(channels)),
        ...timingOf(frame, end - start, bytes),
      }),
      comment: comment.filter(Boolean).join(' '),
    };
  });
}
