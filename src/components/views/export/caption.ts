import { changesBetween } from '../../../engine/core/changes';
import { getAt, setAt } from '../../../engine/core/collections';
import type { Lab } from '../../../engine/core/lab';
import type { Config } from '../../../engine/core/param';
import { count } from '../../../engine/core/words';
import { flagsOf } from '../../../engine/files/options';
import { labById } from '../../../state/labs';
import { configOf, useStore } from '../../../state/store';
import { useComparing } from '../../compare/twins';
import { statementsOf } from './hint';
import { shownValue } from './page-svg';

/** A paragraph of a caption, and the words in bold that lead it. */
export type Line = [lead: string, text: string];

const MAX_SETTINGS = 80;

function settingsOf(
  { config: root, unused }: Lab,
  config: Config,
  hasFile: boolean,
  swept: string[],
): string {
  // The settings of the simulation say nothing of a file.
  const idle = hasFile ? (unused?.(config, true) ?? []) : [];
  const used = { ...config, ...Object.fromEntries(idle.map((key) => [key, root.default[key]])) };
  // A key that is swept has no one value.
  const base = swept
    .filter((key) => [root.default, used].every((one) => getAt(one, key) !== undefined))
    .reduce((all, key) => setAt(all, key, getAt(used, key)), root.default);
  const settings = changesBetween(root, base, used).map(([name, , value]) => `${name}: ${value}`);
  if (!settings.length) return swept.length ? 'The rest are defaults.' : 'The defaults.';
  const more = settings.splice(MAX_SETTINGS).length;
  return `${settings.join('; ')}${more ? `; and ${count(more, 'more change')}` : ''}. The rest are defaults.`;
}

/** What the panel's own menus and switches are set to. */
function choicesOf(panel: HTMLElement): string[] {
  const boxes = panel.querySelectorAll<HTMLSelectElement | HTMLInputElement>(
    ':scope > header select, .segmented input:checked',
  );
  return [...boxes].flatMap((box) => {
    if (box instanceof HTMLSelectElement)
      return !shownValue(box).endsWith('…') ? `${box.ariaLabel}: ${shownValue(box)}` : [];
    return `${box.closest('[role=radiogroup]')?.ariaLabel}: ${box.closest('label')?.textContent}`;
  });
}

/** All that a reader of a figure needs to know of where it came from. */
export function captionOf(panel: HTMLElement): Line[] {
  const state = useStore.getState();
  const lab = labById(state.lab);
  const { config, file } =
    state.shown?.lab === lab.id ? state.shown : { config: configOf(state), file: undefined };
  const pinned = useComparing.getState().config;
  const hint = statementsOf(panel.querySelector(':scope > header > p')?.textContent);
  const shows = [
    hint && panel.querySelector('.pinned-foot .says-of-a') ? `In B: ${hint}` : hint,
    ...choicesOf(panel),
  ];
  const flags = flagsOf(file?.chosen.options ?? {}).join(' ');
  const assumed = panel.querySelector<HTMLElement>(':scope > header .tag.assumed');
  const sweep = panel.querySelector<HTMLElement>('[data-swept]')?.dataset;
  const swept = sweep?.keys?.split(',') ?? [];
  const lines: (Line | undefined | null)[] = [
    [
      `PPDU Explorer, ${lab.title}.`,
      shows.flatMap((text) => (text ? text.replace(/\.?$/, '.') : [])).join(' '),
    ],
    sweep && ['Swept:', String(sweep.swept)],
    file && ['File:', flags ? `${file.name}, read with ${flags}` : file.name],
    pinned && ['A:', settingsOf(lab, pinned, file !== undefined, swept)],
    [pinned ? 'B:' : 'Settings:', settingsOf(lab, config, file !== undefined, swept)],
    assumed && ['Assumed, not from the standard:', assumed.title],
  ];
  return lines.filter((line) => !!line);
}
