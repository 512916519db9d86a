import type { Entry, Target } from '../entry';
import { DRU } from './bn-dru';
import { FRAMES } from './bn-frames';
import { MAC } from './bn-mac';
import { MULTI_AP } from './bn-multi-ap';
import { PHY } from './bn-phy';
import { EDMG } from './edmg';
import type { Pointer, Row, Topic } from './row';
import { U_SIG } from './u-sig';
import { UWB } from './uwb';

export const DRAFTS: Record<string, Topic[]> = {
  '802.15.4ab': UWB,
  '802.11bf': EDMG,
  '802.11be': U_SIG,
  '802.11bn': [...DRU, ...PHY, ...MAC, ...MULTI_AP, ...FRAMES],
};

/** Where an item can be seen. */
export interface Place {
  kind: 'setting' | 'field' | 'rule' | 'event' | 'shown' | 'result' | 'assumed';
  label: string;
  /** The lab, or the format and variant, or the scenario of the MAC. */
  within: string;
  target: Target;
}

/** A motion or a section, with all that follows from the catalogue. */
export interface Item {
  draft: string;
  topic: string;
  limits?: string;
  id: number | string;
  /** "Motion #90", or the section's name. */
  name: string;
  summary: string;
  status: 'shown' | 'partial' | 'left out';
  /** What is missing of it, or why it is left out. */
  remark?: string;
  /** The clauses that stand for it in a source. */
  clauses: string[];
  pointers: Pointer[];
  places: Place[];
  /** The readings that are taken of it. They do not show it. */
  assumed: Place[];
}

/** A source of 802.11bn may name several motions, and each stands for itself. */
export function keysOf(source: string): string[] {
  const motions = source.startsWith('802.11bn ') ? source.match(/#\d+/g) : null;
  return motions?.map((number) => `802.11bn Motion ${number}`) ?? [source];
}

/** An assumed setting or rule cites the nearest motion without being about it. An assumed field only lacks a sure place. */
export const shows = ({ kind, status }: Entry) =>
  kind !== 'assumed' && (status === 'draft' || (status === 'assumed' && kind === 'field'));

function placeOf({ kind, label, within, target }: Entry, entries: Entry[]): Place {
  if (target.lab !== 'mac' || kind !== 'shown') return { kind: kind as Place['kind'], label, within, target };
  const scenario = presetsOf('mac', entries).find(
    (preset) => preset.target.config?.scenario === target.config?.scenario,
  );
  return { kind: 'event', label, within: scenario?.label ?? within, target };
}

const presetsOf = (lab: string, entries: Entry[]) =>
  entries.filter(({ kind, target }) => kind === 'preset' && target.lab === lab);

/** Undefined if what it names is not there. */
export function follow(pointer: Pointer, entries: Entry[]): Place | undefined {
  if (pointer.to === 'entry') {
    const entry = entries.find(pointer.fits);
    return entry && placeOf(entry, entries);
  }
  const { lab, label } = pointer;
  const within = entries.find(({ kind, key }) => kind === 'lab' && key === lab)?.label;
  if (!within) return undefined;
  if (pointer.to === 'finding')
    return { kind: 'rule', label, within, target: { lab, config: pointer.config } };
  const { given } = pointer;
  const target =
    typeof given === 'string'
      ? presetsOf(lab, entries).find((preset) => preset.label === given)?.target
      : { lab, config: given };
  return target && { kind: 'result', label, within, target };
}

function distinct(places: Place[]): Place[] {
  const seen = new Set<string>();
  return places.filter(({ kind, label, within }) => seen.size < seen.add(kind + label + within).size);
}

/** Every motion and section of the four drafts, joined to the entries of the catalogue that cite it. */
export function ledger(entries: Entry[]): Item[] {
  const citing = new Map<string, Entry[]>();
  for (const entry of entries)
    for (const key of keysOf(entry.source ?? '')) citing.set(key, [...(citing.get(key) ?? []), entry]);

  function itemOf(draft: string, { title, limits }: Topic, [id, summary, ...notes]: Row): Item {
    const name = typeof id === 'number' ? `Motion #${id}` : id;
    const clauses = [name, `"${name}"`, ...notes.flatMap((note) => ('cites' in note ? note.cites : []))];
    const cited = clauses.flatMap((clause) => citing.get(`${draft} ${clause}`) ?? []);
    const pointers = notes.filter((note) => 'to' in note);
    const leftOut = notes.find((note) => 'leftOut' in note)?.leftOut;
    const missing = notes.find((note) => 'missing' in note)?.missing;
    const placesOf = (some: Entry[]) => some.map((entry) => placeOf(entry, entries));
    return {
      ...{ draft, topic: title, limits, id, name, summary, clauses, pointers },
      status: leftOut ? 'left out' : missing ? 'partial' : 'shown',
      remark: leftOut ?? missing,
      places: distinct([
        ...pointers.flatMap((pointer) => follow(pointer, entries) ?? []),
        ...placesOf(cited.filter(shows)),
      ]),
      assumed: placesOf(cited.filter(({ kind }) => kind === 'assumed')).filter(
        ({ label }, n, all) => all.findIndex((other) => other.label === label) === n,
      ),
    };
  }
  return Object.entries(DRAFTS).flatMap(([draft, topics]) =>
    topics.flatMap((topic) => topic.rows.map((row) => itemOf(draft, topic, row))),
  );
}
