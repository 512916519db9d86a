import type { Finding } from '../../../core/finding';
import { fieldOf, rulesOfKnown } from '../../ppdu/decoded/known';
import { knownOfRadiotap } from '../../ppdu/decoded/radiotap';
import type { Band } from '../../spec/timing';
import type { Words } from './quirks';

const WORDS = ['uhr', 'eht', 'elr', 'uSig', 'he'] as const;
const KEPT = 512;
/** Every MPDU of a PPDU repeats its radiotap fields. */
const recent = new Map<string, Finding[]>();

export const bandOf = (mhz: number): Band | undefined =>
  mhz >= 2400 && mhz <= 2500
    ? 2.4
    : mhz >= 4900 && mhz <= 5925
      ? 5
      : mhz > 5925 && mhz <= 7125
        ? 6
        : undefined;

function findingsOf(words: Words, band: Band | undefined, countsStreamsAsNs3: boolean): Finding[] {
  // Behind a wrong CRC, the fields mean nothing.
  if (
    WORDS.some((name) =>
      words[name]?.findings.some(({ severity, path }) => severity === 'error' && path.startsWith('crc')),
    )
  )
    return [];
  const known = knownOfRadiotap(Object.fromEntries(WORDS.map((name) => [name, words[name]?.values])));
  const users = known.users?.map((user) => (countsStreamsAsNs3 ? { ...user, streams: undefined } : user));
  return rulesOfKnown({ ...known, users, band }).map((finding) => {
    const [path = 'radiotap'] = WORDS.flatMap((name) => {
      const field = words[name] && fieldOf(finding.path, words[name].values);
      return field ? [`${name}.${field}`] : [];
    });
    return { ...finding, path };
  });
}

/** The rules that the PPDU breaks, as far as the radiotap header of a frame describes it. */
export function ppduFindings(
  words: Words,
  frequencyMhz: number | null,
  countsStreamsAsNs3: boolean,
): Finding[] {
  const band = bandOf(frequencyMhz ?? 0);
  const parts = WORDS.map((name) => words[name] && words[name].bits + words[name].findings.length);
  if (!parts.some(Boolean)) return [];
  const key = [band, countsStreamsAsNs3, ...parts].join();
  if (recent.size > KEPT) recent.clear();
  const findings = recent.get(key) ?? findingsOf(words, band, countsStreamsAsNs3);
  recent.set(key, findings);
  return findings;
}
