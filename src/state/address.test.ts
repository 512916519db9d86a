import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseConfig } from '../engine/core/config';
import { LAB_NAMES } from '../engine/lab-names';
import { LABS } from '../engine/labs';
import { anyValueOf } from '../testing/configs';
import { readAddress, writeAddress } from './address';
import { fetchLab } from './labs';

const fetched = await Promise.all(LAB_NAMES.map(({ id }) => fetchLab(id)));

test("the page's list of labs is that of the declarations", () => {
  expect(fetched).toEqual(LABS);
  expect(LABS).toMatchObject(LAB_NAMES.map(({ id, title, standard }) => ({ id, title, standard })));
  expect(LABS.map(({ opens }) => opens)).toEqual(LAB_NAMES.map(({ opens }) => opens));
});

test.each(LABS)('an address restores any config and view of $id', (lab) => {
  const view = fc.dictionary(fc.stringMatching(/^[a-z.]{1,8}$/), fc.string({ unit: 'grapheme' }), {
    noNullPrototype: true,
  });
  fc.assert(
    fc.property(anyValueOf(lab.config), view, (given, anyView) => {
      const place = { lab: lab.id, config: parseConfig(lab.config, given), view: anyView };
      expect(readAddress(new URL(writeAddress(place), 'http://localhost/').hash)).toEqual(place);
    }),
  );
});

test('an address holds only what differs from the defaults', () => {
  const { lab, config } = readAddress('#/edmg');
  expect(writeAddress({ lab, config: { ...config, bonding: 2 }, view: {} })).toBe('#/edmg?v=1&bonding=2');
});

// A link leaves defaults out, so changing one changes what old links mean. That takes a new version and a migration.
test('the defaults of format version 1 stay as they are', async () => {
  const defaults = Object.fromEntries(LABS.map(({ id, config }) => [id, config.default]));
  await expect(`${JSON.stringify(defaults, null, 2)}\n`).toMatchFileSnapshot('./defaults-v1.json');
});

test.each([
  ['#/wifi', 'There is no lab "wifi"'],
  ['#/edmg?v=2', 'version is 2'],
  ['#/edmg?v=1&stations=many', 'stations is "many"; it must be 1, 2,'],
  ['#/edmg?v=1&station=2', '"station" is not a key of edmg'],
  ['#/edmg?stations=2&stations=3', 'given twice'],
  ['#/dru?v=1&users=%5B%7B%22db', 'users is cut off'],
])('%s is refused', (hash, cause) => expect(() => readAddress(hash)).toThrow(cause));
