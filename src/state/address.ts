import { parseConfig, readSettings, settingsOf } from '../engine/core/config';
import { messageOf } from '../engine/core/input-error';
import type { Config } from '../engine/core/param';
import { parseJson } from '../engine/files/json';
import { checkVersion, FORMAT_VERSION } from '../engine/files/version';
import { LAB_NAMES } from '../engine/lab-names';
import { labById } from './labs';
import type { Page } from './store';

/** How a lab is being looked at: selection, zoom and the like. It never changes a result. */
export type View = Record<string, string>;

/** All that an address holds. */
export interface Place {
  lab: string;
  config: Config;
  view: View;
}

const VIEW_PREFIX = 'view.';

// These are safe in a fragment, and links are easier to read with them.
const escape = (text: string) => encodeURIComponent(text).replace(/%(2C|2F|3A)/g, decodeURIComponent);

export function writeAddress({ lab, config, view }: Place): string {
  const pairs = [
    ['v', String(FORMAT_VERSION)],
    ...settingsOf(labById(lab).config, config),
    ...Object.entries(view).map(([key, value]) => [VIEW_PREFIX + key, value]),
  ];
  return `#/${lab}?${pairs.map((pair) => pair.map(escape).join('=')).join('&')}`;
}

const split = (hash: string) => /^#?\/?([^?]*?)\/?(?:\?(.*))?$/s.exec(hash)?.slice(1) ?? [];

export const addressOfPage = (page: Page) => (page === 'start' ? '#/' : `#/${page}`);

/** Settings without a lab's name are those of the first lab. */
export function pageOfAddress(hash: string): Page | undefined {
  const [id, query] = split(hash);
  return id === 'reference' ? id : id || query ? undefined : 'start';
}

/** The lab that an address names, if there is one, whatever else is wrong with it. */
export const labOfAddress = (hash: string) => LAB_NAMES.find(({ id }) => id === (split(hash)[0] || id))?.id;

type Setting = [path: string, text: string];

function partsOf(hash: string) {
  const [id, query] = split(hash);
  const lab = labById(id || LAB_NAMES[0].id);
  const pairs = new URLSearchParams(query);
  const version = pairs.get('v') ?? String(FORMAT_VERSION);
  checkVersion(/^\d+$/.test(version) ? Number(version) : version);

  const settings: Setting[] = [];
  const view = new Map<string, string>();
  for (const [key, text] of pairs) {
    if (key.startsWith(VIEW_PREFIX)) view.set(key.slice(VIEW_PREFIX.length), text);
    else if (key !== 'v') settings.push([key, text]);
  }
  return { lab, settings, view: Object.fromEntries(view) };
}

/** Its lab must have been loaded. */
export function readAddress(hash: string): Place {
  const { lab, settings, view } = partsOf(hash);
  return { lab: lab.id, config: readSettings(lab.config, settings), view };
}

/** Config A of a comparison, from the view. */
export const readPin = (lab: string, pin: string) => parseConfig(labById(lab).config, parseJson('A', pin));

/** More than this is no slip of the hand, and each takes a pass over the config. */
const MAX_PROBLEMS = 20;

/** Like `readAddress`, but a setting that cannot be read is left out, and `problems` says why. */
export function salvageAddress(hash: string): { place: Place; good: Setting[]; problems: string[] } {
  const { lab, settings, view } = partsOf(hash);
  const good: Setting[] = [];
  const problems: string[] = [];
  let config = lab.config.default;
  for (const setting of settings)
    try {
      config = readSettings(lab.config, [...good, setting]);
      good.push(setting);
    } catch (thrown) {
      if (problems.push(messageOf(thrown)) > MAX_PROBLEMS) throw thrown;
    }
  try {
    if (view.pin !== undefined) readPin(lab.id, view.pin);
  } catch (thrown) {
    problems.push(`A cannot be shown: ${messageOf(thrown)}`);
    delete view.pin;
  }
  return { place: { lab: lab.id, config, view }, good, problems };
}
