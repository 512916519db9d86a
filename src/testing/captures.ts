import type { Capture } from '../engine/files/capture/pages';
import type { Packet } from '../engine/files/capture/write';
import { openFile } from '../engine/files/open';
import { dissect } from '../engine/wifi/labs/capture/dissect';

export const hex = (text: string) => Buffer.from(text.replace(/\s/g, ''), 'hex');

function words(isBigEndian: boolean, ...values: number[]): Buffer {
  const bytes = Buffer.from(Uint32Array.from(values).buffer);
  return isBigEndian ? bytes.swap32() : bytes;
}

export const EPOCH_S = 1_700_000_000;

/** A classic pcap file, written without the code under test. */
export function pcapOf(packets: Packet[], { isBigEndian = false, isNano = false, link = 127 } = {}): Buffer {
  return Buffer.concat([
    words(isBigEndian, isNano ? 0xa1b23c4d : 0xa1b2c3d4, isBigEndian ? 0x20004 : 0x40002, 0, 0, 65535, link),
    ...packets.flatMap(({ bytes, timeNs, originalLength = bytes.length }) => [
      words(
        isBigEndian,
        EPOCH_S + Math.floor(timeNs / 1e9),
        (timeNs % 1e9) / (isNano ? 1 : 1000),
        bytes.length,
        originalLength,
      ),
      bytes,
    ]),
  ]);
}

/** A big-endian pcapng block. */
export function blockOf(type: number, head: number[], data: Uint8Array = new Uint8Array()): Buffer {
  const padded = Buffer.concat([data], 4 * Math.ceil(data.length / 4));
  const size = 12 + 4 * head.length + padded.length;
  return Buffer.concat([words(true, type, size, ...head), padded, words(true, size)]);
}

export const captureOf = (bytes: Uint8Array) => openFile('a', bytes) as Capture;

export const framesOf = (capture: Capture) =>
  Array.from({ length: capture.frameCount }, (_, n) => dissect(capture, n, 0));

/** One packet, decoded. */
export const frameOf = (bytes: Uint8Array, link = 127) =>
  framesOf(captureOf(pcapOf([{ bytes, timeNs: 0 }], { link })))[0];
