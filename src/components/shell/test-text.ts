import { changedKeys } from '../../engine/core/config';
import { readShown } from '../../playwright/in-page';
import { writeTest } from '../../playwright/write-test';
import { labById } from '../../state/labs';
import { configOf, fileOf, useStore, viewOf } from '../../state/store';
import { useTheme } from '../../state/theme';

/** A Playwright test of what the page shows. */
export function currentTest(): string {
  const state = useStore.getState();
  const [lab, config, chosen] = [labById(state.lab), configOf(state), fileOf(state)?.chosen];
  const { views, figures } = readShown();
  return writeTest({
    lab,
    config: Object.fromEntries(changedKeys(lab.config, config).map((key) => [key, config[key]])),
    // The test names the file by its path, and a file that is not open is not what the page shows.
    view: Object.fromEntries(Object.entries(viewOf(state)).filter(([key]) => key !== 'file')),
    files: [chosen?.file, chosen?.partner].flatMap((file) => file?.name ?? []),
    read: chosen?.options,
    viewport: { width: innerWidth, height: innerHeight },
    colorScheme: useTheme.getState().theme,
    figures: Object.fromEntries(figures.map(({ name, value }) => [name, value])),
    views: views.map(({ name }) => name),
  });
}
