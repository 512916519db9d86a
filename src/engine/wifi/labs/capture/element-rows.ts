import type { Decoded } from '../../../bits/format';
import type { Severity } from '../../../core/finding';
import { CODE, elementName } from '../../spec/elements/names';
import { ssidText } from '../../spec/elements/older';
import { lengthOf, type ElementSet } from '../../spec/elements/read';

/** A frame may hold thousands, of which the page shows so many. */
const MAX_SHOWN = { groups: 32, elements: 80 };

export interface ElementRow {
  /** It stays the same from one Beacon to the next. */
  key: string;
  name: string;
  length: number;
  text?: string;
  word?: Decoded;
  severity?: Severity;
}

export interface ElementGroup {
  title: string;
  address: string | null;
  rows: ElementRow[];
  hidden: number;
  inherited: string[];
}

function groupsOf(set: ElementSet, title: string, address: string | null): ElementGroup[] {
  const own = set.elements.filter(({ isInherited }) => !isInherited);
  const rows = own.slice(0, MAX_SHOWN.elements).map((element, n): ElementRow => {
    const { code, body, word } = element;
    const earlier = own.slice(0, n).filter((other) => other.code === code).length;
    return {
      key: [title, elementName(code), earlier && earlier + 1].filter(Boolean).join(', '),
      name: elementName(code),
      length: lengthOf(element),
      text: code === CODE.ssid ? ssidText(body) : undefined,
      word,
      severity: (['error', 'warning'] as const).find((severity) =>
        word?.findings.some((found) => found.severity === severity),
      ),
    };
  });
  const inherited = set.elements
    .filter(({ isInherited }) => isInherited)
    .map(({ code }) => elementName(code));
  return [
    { title, address, rows, hidden: own.length - rows.length, inherited: [...new Set(inherited)] },
    ...set.profiles.flatMap((profile) =>
      groupsOf(profile, [title, profile.title].filter(Boolean).join(', '), profile.address),
    ),
  ];
}

/** For the page: the frame's own elements, and then those of each profile. */
export const elementGroups = (set?: ElementSet) =>
  set ? groupsOf(set, '', null).slice(0, MAX_SHOWN.groups) : [];
