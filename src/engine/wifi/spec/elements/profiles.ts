import type { Values } from '../../../bits/format';
import { joinBytes } from '../../../files/bytes';
import { CODE, EXTENDED, extension } from './names';
import { addressText } from './older';
import { bodyOf, splitElements, type RawElement } from './split';

// A profile describes another link or BSS, and leaves out the elements that are the same as the sender's.

/** They speak of the sender alone; see `ASSUMED.inheritance`. */
const NEVER_INHERITED = [
  CODE.tim,
  CODE.neighborReport,
  CODE.multipleBssid,
  CODE.nontransmittedCapability,
  CODE.bssidIndex,
  CODE.multiLink,
  CODE.nonInheritance,
];

/** Vendors' elements differ by their OUI and type. */
const kindOf = ({ code, body }: RawElement) => (code === CODE.vendor ? body.subarray(0, 4).join() : code);

function notInherited(own: RawElement[]): number[] {
  const [idCount = 0, ...rest] = bodyOf(own, CODE.nonInheritance) ?? [];
  const [extensionCount = 0, ...extensions] = rest.slice(idCount);
  return [...rest.slice(0, idCount), ...extensions.slice(0, extensionCount).map(extension)];
}

/** Those of the sender's elements that also hold for a profile. */
export function inherit<T extends RawElement>(own: RawElement[], sender: T[]): T[] {
  const replaced = new Set([...NEVER_INHERITED, ...notInherited(own), ...own.map(kindOf)]);
  return sender.filter((element) => !replaced.has(element.code) && !replaced.has(kindOf(element)));
}

/** The whole elements among the `contents` of a decoded Per-STA Profile. */
export const contentsOf = (profile: Values): RawElement[] =>
  (
    (profile.contents ?? []) as { id: number; length?: number; extension?: number; octets?: number[] }[]
  ).flatMap(({ id, length = Infinity, extension: number, octets = [] }) => {
    const content = number === undefined ? octets : [number, ...octets];
    if (content.length < length) return [];
    const code = id === EXTENDED && number !== undefined ? extension(number) : id;
    return {
      code,
      bytes: Uint8Array.of(id, length, ...content.slice(0, length)),
      body: Uint8Array.from(octets),
    };
  });

const NONTRANSMITTED_PROFILE = 0;

/** The Nontransmitted BSSID Profiles of all Multiple BSSID elements. One may go on in the next element. */
export function nontransmittedProfiles(elements: RawElement[], transmitted?: Uint8Array) {
  const found: { maxIndicator: number; pieces: Uint8Array[] }[] = [];
  let isWhole = true;
  for (const { body } of elements.filter(({ code }) => code === CODE.multipleBssid)) {
    const { elements: subelements, rest } = splitElements(body.subarray(1));
    isWhole &&= !rest.length;
    for (const piece of subelements.filter(({ code }) => code === NONTRANSMITTED_PROFILE)) {
      if (piece.body[0] === CODE.nontransmittedCapability) found.push({ maxIndicator: body[0], pieces: [] });
      found.at(-1)?.pieces.push(piece.body);
    }
  }
  const profiles = found.map(({ maxIndicator, pieces }) => {
    const { elements: own, rest } = splitElements(joinBytes(pieces));
    isWhole &&= !rest.length;
    const index = bodyOf(own, CODE.bssidIndex)?.[0] ?? null;
    const size = 2 ** maxIndicator;
    // The index counts on from the transmitted BSSID, within its lowest bits.
    const isPlaced = transmitted && index && index < size && maxIndicator <= 8;
    const last = isPlaced && transmitted[5] - (transmitted[5] % size) + ((transmitted[5] + index) % size);
    return {
      index,
      bssid:
        transmitted && typeof last === 'number' && isPlaced ? addressText(transmitted.with(5, last)) : null,
      own,
    };
  });
  return { profiles, isWhole };
}
