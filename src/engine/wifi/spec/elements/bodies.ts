import { kindName, kindOfOctet } from '../frames/mac-header';
import { FIXED_FIELDS } from './multi-link';
import { CODE, EXTENDED } from './names';
import { splitElements } from './split';

// Where the elements of a management frame start.

export interface Body {
  /** Where they may start. If `isGuessed`, only a place from which they fill the frame counts. */
  starts: number[];
  isGuessed?: boolean;
  isAp?: boolean;
  fixedFields: number;
}

const { capability, status, unknown } = FIXED_FIELDS;

const PLAIN: Record<string, Body | undefined> = {
  Beacon: { starts: [12], isAp: true, fixedFields: capability },
  'Probe Request': { starts: [0], isAp: false, fixedFields: capability },
  'Probe Response': { starts: [12], isAp: true, fixedFields: capability },
  'Association Request': { starts: [4], isAp: false, fixedFields: capability },
  'Reassociation Request': { starts: [10], isAp: false, fixedFields: capability },
  'Association Response': { starts: [6], isAp: true, fixedFields: status },
  'Reassociation Response': { starts: [6], isAp: true, fixedFields: status },
  Disassociation: { starts: [2], fixedFields: unknown },
  Deauthentication: { starts: [2], fixedFields: unknown },
};

const SAE = 3;
/** Open System, Shared Key, Fast BSS Transition, FILS without PFS, and PASN. */
const WITHOUT_OWN_FIELDS = [0, 1, 2, 4, 7];
/** By elliptic curve group: the octets of the scalar and the point. */
const COMMIT_OCTETS: Record<number, number | undefined> = { 19: 96, 20: 144, 21: 198 };
const HASH_OCTETS = [32, 48, 64];

function authentication(body: Uint8Array): Body {
  const [algorithm, step, , group] = [0, 2, 4, 6].map((at) => body[at] + 256 * body[at + 1]);
  if (body.length <= 6 || WITHOUT_OWN_FIELDS.includes(algorithm))
    return { starts: [6], fixedFields: unknown };
  const sizes = algorithm !== SAE ? [] : step === 1 ? [COMMIT_OCTETS[group] ?? 0] : HASH_OCTETS;
  // Only these follow SAE's numbers, which are random and could pass for any other element.
  const starts = sizes
    .map((octets) => 8 + octets)
    .filter((at) => [undefined, EXTENDED, CODE.vendor].includes(body[at]));
  return { starts, isGuessed: true, fixedFields: unknown };
}

const [PROTECTED_EHT, PROTECTED_UHR] = [37, 43];
const [EHT_LINK_RESPONSE, UHR_LINK_RESPONSE] = [12, 1];

/** By action: TID-To-Link Mapping, EPCS, Link Recommendation, Operation Update, and Link Reconfiguration. */
const EHT_STARTS: Record<number, number | undefined> = { 0: 3, 1: 5, 3: 3, 4: 5, 7: 4, 8: 3, 10: 3, 11: 3 };

function action(body: Uint8Array): Body | undefined {
  const [category, code] = body;
  const isEht = category === PROTECTED_EHT;
  if (!isEht && category !== PROTECTED_UHR) return undefined;
  if (code === (isEht ? EHT_LINK_RESPONSE : UHR_LINK_RESPONSE)) {
    const countAt = isEht ? 3 : 4;
    const afterList = countAt + 1 + 3 * body[countAt];
    const keyOctets = (body[afterList] ?? EXTENDED) === EXTENDED ? 0 : 1 + body[afterList];
    return { starts: [afterList + keyOctets], isGuessed: true, isAp: true, fixedFields: status };
  }
  const start = isEht ? EHT_STARTS[code] : code === 0 || code === 2 ? 4 : undefined;
  return start ? { starts: [start], isGuessed: true, fixedFields: capability } : undefined;
}

/** Undefined for a frame whose elements, if it has any, are not looked for. A protected `body` tells nothing. */
export function layoutOfBody(firstOctet: number, body: Uint8Array, isProtected: boolean): Body | undefined {
  const kind = kindName(kindOfOctet(firstOctet));
  if (kind === 'Authentication') return authentication(body);
  if (kind.startsWith('Action')) return isProtected ? { starts: [], fixedFields: unknown } : action(body);
  return PLAIN[kind];
}

export const startOfElements = ({ starts, isGuessed }: Body, body: Uint8Array) =>
  starts.find((at) => !isGuessed || (at <= body.length && !splitElements(body.subarray(at)).rest.length));
