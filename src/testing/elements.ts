import { crc32 } from 'node:zlib';
import { describeFrame } from '../engine/wifi/labs/capture/frame';
import { captureLab, type CaptureConfig } from '../engine/wifi/labs/capture/lab';
import { captureOf, hex, pcapOf } from './captures';

// Elements and management frames as hex, written without the code under test.

const octet = (value: number) => value.toString(16).padStart(2, '0');

/** An ID, a length and the content, with fragments of the ID `more` for what goes beyond 255 octets. */
export function tlv(id: number, content: string, more = 242): string {
  const pieces = content.replace(/\s/g, '').match(/.{1,510}/g) ?? [''];
  return pieces.map((piece, n) => octet(n ? more : id) + octet(piece.length / 2) + piece).join('');
}

export const ext = (number: number, content: string) => tlv(255, octet(number) + content);
export const profile = (content: string) => tlv(0, content, 254);
export const ssid = (text: string) => tlv(0, Buffer.from(text).toString('hex'));

/** Of two streams. `widths` is the first PHY octet: 04 for 80 MHz, 0c for 160 MHz, and 00 for 20 MHz only. */
export const heCapabilities = (widths: string) =>
  ext(35, `010000000000 ${widths}${'00'.repeat(10)} ${'faff'.repeat(widths === '0c' ? 4 : 2)}`);

/** `first` is the first PHY octet, of which 02 is 320 MHz. */
export const ehtCapabilities = (first: string, maps: string) =>
  ext(108, `0000 ${first}${'00'.repeat(8)} ${maps}`);

export const [AP, CLIENT] = ['020000000001', '020000000002'];
export const BEACON_FIELDS = '0000000000000000 6400 1100';

export function withCrc(frame: string): string {
  const fcs = Buffer.alloc(4);
  fcs.writeUInt32LE(crc32(hex(frame)));
  return frame + fcs.toString('hex');
}

/** `control` is the Frame Control, such as 8000 for a Beacon. */
export const management = (control: string, body: string, ta = AP, ra = 'ffffffffffff') =>
  `${control} 0000 ${ra} ${ta} ${ra === AP ? AP : ta} 0000 ${body}`;

export const beacon = (elements: string, ta = AP) => management('8000', BEACON_FIELDS + elements, ta);
export const association = (elements: string) => management('0000', `1100 0a00 ${elements}`, CLIENT, AP);

/** Under a radiotap header with flags, of which 10 announces an FCS, and a channel. */
export function packet(frame: string, { flags = '10', mhz = 5180, snap = Infinity } = {}) {
  const bytes = hex(`00000e00 0a000000 ${flags}00 ${octet(mhz % 256)}${octet(mhz >> 8)}4001 ${frame}`);
  return { bytes: bytes.subarray(0, 14 + snap), originalLength: bytes.length, timeNs: 0 };
}

export const sound = (frame: string, mhz?: number) => packet(withCrc(frame), { mhz });

export const described = (one: ReturnType<typeof packet>, config: Partial<CaptureConfig> = {}) =>
  describeFrame(captureOf(pcapOf([one])), 0, { ...(captureLab.config.default as CaptureConfig), ...config });
