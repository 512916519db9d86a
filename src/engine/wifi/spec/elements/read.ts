import { bitsOfWords } from '../../../bits/bits';
import { decode } from '../../../bits/decode';
import type { Decoded, Format, Values } from '../../../bits/format';
import { error, info, warning, type Finding } from '../../../core/finding';
import { ehtCapabilities } from './eht-capabilities';
import { EHT_OPERATION } from './eht-operation';
import { HE_OPERATION } from './he-operation';
import { BASIC, multiLink } from './multi-link';
import { CODE, elementName, EXTENDED, extension } from './names';
import { heWidthSet, ssidText } from './older';
import { contentsOf, inherit, nontransmittedProfiles } from './profiles';
import { SMD_INFORMATION } from './smd-information';
import { DRAFTS, ELEMENTS, type Draft } from './sources';
import type { RawElement } from './split';
import { uhrCapabilities } from './uhr-capabilities';
import { UHR_MODE_CHANGE } from './uhr-mode-change';
import { uhrOperation } from './uhr-operation';

const MAX_SSID_OCTETS = 32;

/** The most profiles of one element that are decoded. An MLD has at most 15 links. */
const MAX_PROFILES = 64;

/** What the frame says of its elements. */
export interface Context {
  /** Undefined if the frame does not tell. */
  isAp?: boolean;
  /** One of `FIXED_FIELDS`. */
  fixedFields: number;
  draft: Draft | 'auto';
  bssid?: Uint8Array;
  /** Set if the frame's last elements are missing, so that a profile may go on in one of them. */
  isPartial?: boolean;
}

export interface Element extends RawElement {
  word?: Decoded;
  isInherited?: boolean;
}

/** The elements of a frame or of a profile. */
export interface ElementSet {
  elements: Element[];
  /** The decoded ones by name, and `list` with all. */
  json: Values;
  profiles: Profile[];
  findings: Finding[];
}

export interface Profile extends ElementSet {
  /** The element that holds it. */
  holder: Element;
  title: string;
  address: string | null;
  linkId?: number;
  bssidIndex?: number;
}

function formatsFor(
  all: RawElement[],
  { isAp, fixedFields, draft }: Context,
  capabilitiesDraft: Draft | 'auto',
) {
  return {
    heOperation: HE_OPERATION,
    ehtOperation: EHT_OPERATION,
    ehtCapabilities: ehtCapabilities(isAp === undefined ? -1 : heWidthSet(all), Number(isAp ?? 0)),
    multiLink: multiLink(fixedFields),
    uhrOperation: uhrOperation(draft),
    uhrCapabilities: uhrCapabilities(capabilitiesDraft, Number(isAp ?? 1)),
    uhrModeChange: UHR_MODE_CHANGE,
    smdInformation: SMD_INFORMATION,
  };
}

type Key = keyof ReturnType<typeof formatsFor>;
const KEYS = new Map(Object.entries(CODE).map(([key, code]) => [code, key]));

/** An AP repeats its elements in every Beacon. */
const recent = new Map<Format, Map<string, Decoded>>();
const KEPT_WORDS = 128;

function decodeElement(format: Format, { bytes }: RawElement): Decoded {
  const words = recent.get(format) ?? new Map<string, Decoded>();
  const key = bytes.join();
  const word = words.get(key) ?? decode(format, bitsOfWords(bytes, 8));
  if (words.size > KEPT_WORDS) words.clear();
  recent.set(format, words.set(key, word));
  return word;
}

const under = (path: string, title: string, findings: Finding[]) =>
  findings.map((finding) => ({
    ...finding,
    path: finding.path ? `${path}.${finding.path}` : path,
    message: `${title}: ${finding.message}`,
  }));

/** What its Length says, summed over its fragments. */
export const lengthOf = ({ code, body }: RawElement) => body.length + Number(code > EXTENDED);

export const listOf = (elements: Element[]): Values[] =>
  elements.map(({ code, isInherited }, n) => ({
    name: elementName(code),
    id: Math.min(code, EXTENDED),
    ...(code > EXTENDED && { extension: code - extension(0) }),
    length: lengthOf(elements[n]),
    ...(isInherited && { inherited: true }),
  }));

/** The profiles of a decoded Multi-Link element, each with its `elements`. `sender` has those that they may inherit. */
export function readLinks(values: Values, context: Context, sender: Element[] = []) {
  const raw = (values.profiles ?? []) as Values[];
  const links = raw.slice(0, MAX_PROFILES).map((profile) => {
    const own = contentsOf(profile);
    // A link that is refused has no elements, and a partial profile does not tell what it lacks.
    const inherits = profile.completeProfile && !profile.statusCode && profile.contents;
    const others = sender.filter(({ code }) => code !== CODE.reducedNeighborReport);
    const set = readElements(own, context, inherits ? inherit(own, others) : [], 'link');
    const linkId = profile.linkId as number | undefined;
    return {
      ...set,
      linkId,
      title: `Link ${linkId ?? '?'}`,
      address: (profile.address ?? null) as string | null,
    };
  });
  return {
    links,
    profiles: raw.map((profile, n): Values => ({ ...profile, elements: links[n]?.json ?? null })),
    findings: links.flatMap(({ title, findings }, n) => under(`profiles.${n}.elements`, title, findings)),
  };
}

/** Decodes the elements that have a format. A link's profile has no profiles, and a BSS's has only those of links. */
export function readElements(
  own: RawElement[],
  context: Context,
  inherited: Element[] = [],
  within?: 'link' | 'bss',
): ElementSet {
  const all = [...own, ...inherited];
  const operation = all.find(({ code }) => code === CODE.uhrOperation);
  const told = operation && decodeElement(uhrOperation(context.draft), operation).values.draft;
  const formats = formatsFor(all, context, DRAFTS.find((draft) => draft === told) ?? context.draft);
  const elements: Element[] = [
    ...own.map((element) => {
      const format =
        within === 'link' && element.code === CODE.multiLink
          ? undefined
          : formats[KEYS.get(element.code) as Key];
      return { ...element, word: format && decodeElement(format, element) };
    }),
    ...inherited.map((element) => ({ ...element, isInherited: true })),
  ];
  const set: ElementSet = { elements, json: {}, profiles: [], findings: [] };
  const { json, findings } = set;

  const firsts = new Map<number, Element>();
  for (const element of elements) {
    const { code, word, body, isInherited } = element;
    if ((!word && code !== CODE.ssid) || code === CODE.multiLink) continue;
    const [key, name, first] = [KEYS.get(code) as string, elementName(code), firsts.get(code)];
    if (first) {
      const isSame = first.body.join() === body.join();
      const message = `${name} is sent again${isSame ? '' : ', with other contents'}. The first is taken.`;
      if (!isInherited && !findings.some((found) => found.message === message))
        findings.push((isSame ? info : warning)(key, message, ELEMENTS));
      continue;
    }
    firsts.set(code, element);
    json[key] = word?.values ?? ssidText(body);
    if (isInherited) continue;
    if (word) findings.push(...under(key, name, word.findings));
    else if (body.length > MAX_SSID_OCTETS)
      findings.push(
        warning(key, `The SSID has ${body.length} octets; it may have ${MAX_SSID_OCTETS}.`, ELEMENTS),
      );
  }
  if (!within) addBsss(set, context);
  addMultiLinks(set, context);
  json.list = listOf(elements);
  return set;
}

/** A frame may have one of each type, and a Basic one for each MLD that it reports. */
function addMultiLinks({ elements, json, profiles, findings }: ElementSet, context: Context): void {
  const rank = ({ values }: Decoded) => (values.type === BASIC ? Number(Boolean(values.apMldId)) : 2);
  const holders = elements.flatMap((holder) =>
    holder.code === CODE.multiLink && holder.word ? { holder, word: holder.word } : [],
  );
  const decoded = holders
    .sort((a, b) => rank(a.word) - rank(b.word))
    .slice(0, MAX_PROFILES)
    .map(({ holder, word }, n) => {
      // The links of a nontransmitted BSSID's MLD inherit from that BSSID, which the AP MLD ID names.
      const { apMldId } = word.values;
      const bss = apMldId ? profiles.find(({ bssidIndex }) => bssidIndex === apMldId) : undefined;
      const read = readLinks(word.values, context, bss?.elements ?? elements);
      profiles.push(...read.links.map((link) => ({ ...link, holder })));
      findings.push(
        ...under(n ? `moreMultiLinks.${n - 1}` : 'multiLink', 'Multi-Link', [
          ...word.findings,
          ...read.findings,
        ]),
      );
      // `elements` says all that the octets of `contents` do.
      for (const profile of read.profiles) delete profile.contents;
      return { ...word.values, profiles: read.profiles };
    });
  if (decoded.length) json.multiLink = decoded[0];
  if (decoded.length > 1) json.moreMultiLinks = decoded.slice(1);
}

function addBsss({ elements, json, profiles, findings }: ElementSet, context: Context): void {
  const holder = elements.findLast(({ code }) => code === CODE.multipleBssid);
  if (!holder) return;
  const found = nontransmittedProfiles(elements, context.bssid);
  if (!found.isWhole)
    findings.push(
      error(
        'multipleBssid',
        'Multiple BSSID: a profile, or an element in one, is longer than what holds it.',
        ELEMENTS,
      ),
    );
  const sender = elements.filter(({ code }) => code !== CODE.ssid);
  const listed = found.profiles.slice(0, MAX_PROFILES).map(({ index, bssid, own }, n) => {
    // What a broken profile lacks may be in the part that cannot be read.
    const isWhole =
      found.isWhole && !(context.isPartial && n === found.profiles.length - 1 && holder === elements.at(-1));
    const set = readElements(own, context, isWhole ? inherit(own, sender) : [], 'bss');
    const title = `BSSID ${index ?? '?'}`;
    profiles.push({ ...set, holder, title, address: bssid, bssidIndex: index ?? undefined });
    findings.push(...under(`multipleBssid.profiles.${n}.elements`, title, set.findings));
    return { index, bssid, elements: set.json };
  });
  json.multipleBssid = { profileCount: found.profiles.length, profiles: listed };
}
