import { sameJson } from '../engine/core/collections';
import { changedKeys } from '../engine/core/config';
import { messageOf } from '../engine/core/input-error';
import type { Config } from '../engine/core/param';
import { commit, movedTo, openLab, openPage } from './actions';
import { pageOfAddress, salvageAddress } from './address';
import { passing } from './kept';
import { labById } from './labs';
import { configOf, dismissNotice, placeOf, useStore, type Request } from './store';

const MAX_PROBLEMS_SHOWN = 3;

const complain = (text: string) => useStore.setState({ notice: { severity: 'error', text, isOfLink: true } });

const leftOut = (problems: string[]) =>
  complain(
    [
      'Part of this link was left out.',
      ...problems.slice(0, MAX_PROBLEMS_SHOWN),
      ...(problems.length > MAX_PROBLEMS_SHOWN ? [`And ${problems.length - MAX_PROBLEMS_SHOWN} more.`] : []),
    ].join(' '),
  );

/** The last link that was opened. `tried` is the config that the engine has been given for it, and `before` the one that it replaced. */
let linked:
  | {
      config: Config;
      before: Config;
      tried: Config;
      problems: string[];
      reason?: string;
      suspects?: string[];
    }
  | undefined;

/** Goes to an address, whose lab must have been loaded. Of one with bad settings it takes the good ones. */
export function openLink(hash: string): void {
  linked = undefined;
  dismissNotice();
  try {
    const page = pageOfAddress(hash);
    if (page) return openPage(page);
    const { place, good, problems } = salvageAddress(hash);
    if (problems.length && !good.length && !Object.keys(place.view).length) {
      openLab(place.lab);
      return complain(`This link cannot be opened. ${problems[0]}`);
    }
    const before = useStore.getState().configs[place.lab];
    // A lab's bare name, as in a bookmark, asks for no settings.
    if (!hash.includes('?')) passing.add((place.config = { ...place.config }));
    commit(place);
    const config = configOf(useStore.getState());
    linked = { config, before, tried: config, problems };
    if (problems.length) leftOut(problems);
  } catch (thrown) {
    complain(`This link cannot be opened. ${messageOf(thrown)}`);
  }
}

/**
 * For a config that the engine refuses. If it is a link's, it is tried without one of its keys, the next at each call.
 * `fallBack` is for any other config. When no key is left, the settings from before the link come back.
 */
export function mendLink({ lab, config, file }: Request, reason: string, fallBack: () => void): void {
  if (config !== linked?.tried || file) return fallBack();
  const root = labById(lab).config;
  const first = (linked.reason ??= reason);
  // The message often names the key. Otherwise the later keys are the particulars.
  linked.suspects ??= changedKeys(root, config).sort(
    (a, b) => Number(first.includes(a)) - Number(first.includes(b)),
  );
  const key = linked.suspects.pop();
  const tried = key && { ...linked.config, [key]: root.default[key] };
  if (!tried || sameJson(tried, root.default)) {
    const { before } = linked;
    linked = undefined;
    if (before === config) fallBack();
    else useStore.setState((state) => movedTo(state, { ...placeOf(state, lab), config: before }));
    return complain(`This link cannot be opened. ${first} The last good state is kept.`);
  }
  leftOut([...linked.problems, `${first} So ${key} has its default.`]);
  linked.tried = tried;
  useStore.setState((state) => movedTo(state, { ...placeOf(state, lab), config: tried }));
}
