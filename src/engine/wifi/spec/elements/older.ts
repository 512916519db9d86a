import { HEX_OF_OCTET } from '../../../bits/bits';
import { indices } from '../../../core/collections';
import { vhtWidthMhz } from './he-operation';
import { CODE } from './names';
import { bodyOf, type RawElement } from './split';

// The few values that are taken from elements without a declared format. One that is too short gives none.

const atLeast = (elements: RawElement[], code: number, octets: number) => {
  const body = bodyOf(elements, code);
  return body && body.length >= octets ? body : undefined;
};

const heCapabilities = (elements: RawElement[]) => atLeast(elements, CODE.heCapabilities, 21);

/** B0: 40 MHz at 2.4 GHz; B1: 40 and 80 MHz; B2: 160 MHz; B3: 80+80 MHz. It is -1 without HE Capabilities. */
export function heWidthSet(elements: RawElement[]): number {
  const body = heCapabilities(elements);
  return body ? (body[6] >> 1) & 15 : -1;
}

/** A VHT or HE map has two bits for each number of streams, and 3 for one that is not supported. */
const streamsOfMap = (body: Uint8Array, at: number) =>
  1 + indices(8).findLastIndex((n) => ((body[at + (n >> 2)] >> (2 * (n & 3))) & 3) !== 3);

/** The widest channel and the most streams to receive, by the latest of the HE, VHT and HT Capabilities. */
export function olderCapabilities(elements: RawElement[], is2Ghz: boolean) {
  const [he, vht, ht] = [
    heCapabilities(elements),
    atLeast(elements, CODE.vhtCapabilities, 12),
    atLeast(elements, CODE.htCapabilities, 26),
  ];
  const htWidthMhz = ht && ht[0] & 2 ? 40 : 20;
  if (he) {
    const set = heWidthSet(elements) & (is2Ghz ? 1 : 15);
    return { widthMhz: set & 12 ? 160 : set & 2 ? 80 : set & 1 ? 40 : 20, streams: streamsOfMap(he, 17) };
  }
  // The Extended NSS BW Support gives 160 MHz with fewer streams.
  if (vht)
    return {
      widthMhz: is2Ghz ? htWidthMhz : vht[0] & 12 || vht[3] >> 6 ? 160 : 80,
      streams: streamsOfMap(vht, 4),
    };
  return ht && { widthMhz: htWidthMhz, streams: 1 + ht.subarray(3, 7).findLastIndex((mcss) => mcss !== 0) };
}

/** The primary channel and the width of a BSS, by its DSSS, HT and VHT elements. */
export function olderOperation(elements: RawElement[]) {
  const [ht, vht] = [atLeast(elements, CODE.htOperation, 22), atLeast(elements, CODE.vhtOperation, 5)];
  // With Extended NSS BW, the centre of 160 MHz is the HT Operation's third segment.
  const ccfs2 = ht ? (ht[2] >> 5) | ((ht[3] & 31) << 3) : 0;
  return {
    channel: ht?.[0] ?? atLeast(elements, CODE.dsss, 1)?.[0],
    widthMhz: (vht && vhtWidthMhz(vht[0], vht[2] || ccfs2)) ?? (ht && (ht[1] & 4 && ht[1] & 1 ? 40 : 20)),
  };
}

export const addressText = (octets: Uint8Array) =>
  Array.from(octets, (octet) => HEX_OF_OCTET[octet]).join(':');

const TBTT_OCTETS_WITH_MLD = 16;

/** The APs of MLDs that the Reduced Neighbor Reports name. An `apMldId` of 0 is the sender's own MLD. */
export function* reportedLinks(elements: RawElement[]) {
  for (const { code, body } of elements) {
    if (code !== CODE.reducedNeighborReport) continue;
    for (let at = 0; at + 4 <= body.length;) {
      const [header, octets, operatingClass, channel] = body.subarray(at, (at += 4));
      for (let n = 0; n <= header >> 4 && at + octets <= body.length; n++, at += octets) {
        if (header & 3 || octets < TBTT_OCTETS_WITH_MLD) continue;
        const address = addressText(body.subarray(at + 1, at + 7));
        yield { apMldId: body[at + 13], linkId: body[at + 14] & 15, address, operatingClass, channel };
      }
      if (at + octets > body.length) break;
    }
  }
}

/** An SSID is any octets. Those that are not plain UTF-8 text are written as `\x..`, so that none can act on a display. */
export function ssidText(body: Uint8Array): string {
  if (body.every((octet) => !octet)) return '';
  const octets = Array.from(body, (octet) => HEX_OF_OCTET[octet]);
  try {
    return decodeURIComponent(`%${octets.join('%')}`).replace(/[\p{C}\p{Zl}\p{Zp}\\]/gu, (letter) =>
      encodeURIComponent(letter).replaceAll('%', '\\x').toLowerCase(),
    );
  } catch {
    const isPlain = (octet: number) => octet >= 32 && octet < 127 && octet !== 92;
    return Array.from(body, (octet, n) =>
      isPlain(octet) ? String.fromCharCode(octet) : `\\x${octets[n]}`,
    ).join('');
  }
}
