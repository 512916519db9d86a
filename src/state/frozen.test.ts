import { expect, test } from 'vitest';
import { openFile } from '../engine/files/open';
import { LAB_NAMES } from '../engine/lab-names';
import { readAddress, readPin } from './address';

import FROZEN from './frozen-v1.json';
import { fetchLab } from './labs';

// Links and saved files of format version 1, as a release wrote them. Add entries for a new lab, but never change one.
// A key that is added later takes its default, so a config need only hold all that was frozen.

await Promise.all(LAB_NAMES.map(({ id }) => fetchLab(id)));

test('every lab is frozen', () => {
  expect(new Set(FROZEN.map(({ saved }) => saved.lab))).toEqual(new Set(LAB_NAMES.map(({ id }) => id)));
});

test.each(FROZEN.map((entry) => ({ ...entry, lab: entry.saved.lab })))(
  'link and file %# of $lab open with their config',
  ({ link, saved, pinned }) => {
    const { lab, config } = saved;
    const place = readAddress(link);
    expect(place).toMatchObject({ lab, config });
    expect(openFile('a', Buffer.from(JSON.stringify(saved)))).toMatchObject({ lab, config });
    expect(place.view.pin && readPin(lab, place.view.pin)).toEqual(pinned && expect.objectContaining(pinned));
  },
);
