import fc from 'fast-check';
import { expect, test } from 'vitest';
import { aligned } from './alignment';
import { changesBetween } from './changes';
import { ascending, indices } from './collections';
import { withPatch } from './config';
import { choice, integer, list, real, record, text, toggle } from './param';

const about = (label: string) => ({ label, help: '' });
const colour = choice({
  ...about('Colour'),
  options: [
    { value: 'r', label: 'Red' },
    { value: 'g', label: 'Green' },
  ],
  default: 'r',
});
const user = record({
  ...about('User'),
  params: {
    aid: integer({ ...about('AID'), min: 1, max: 99, default: 1 }),
    size: integer({ ...about('Size'), unit: 'tones', min: 1, max: 999, default: 26 }),
  },
});
const root = record({
  ...about('lab'),
  params: {
    snrDb: real({ ...about('SNR'), unit: 'dB', min: 0, max: 99, default: 3 }),
    radio: record({ ...about('Radio'), params: { isOn: toggle({ ...about('Power'), default: true }) } }),
    colours: list({ ...about('Colours'), item: colour, max: 4, default: [] }),
    note: text({ ...about('Note'), maxLength: 999, allowed: 'text', default: '' }),
    users: list({ ...about('Users'), item: user, max: 9, default: [] }),
  },
});
const usersOf = (...aids: number[]) => ({ users: aids.map((aid) => ({ aid, size: 52 })) });
const changes = (before: object, after: object) =>
  changesBetween(root, withPatch(root, {}, { ...before }), withPatch(root, {}, { ...after }));

test('settings and values have the words of their controls', () => {
  expect(changes({}, { snrDb: 3.0000001, 'radio.isOn': false, colours: ['g', 'r'] })).toEqual([
    ['SNR (dB)', '3', '3.0000001'],
    ['Radio: Power', 'On', 'Off'],
    ['Colours', 'None', 'Green, Red'],
  ]);
});

test('long texts are shown from where they differ', () => {
  const [[, a, b]] = changes({ note: `${'0'.repeat(300)}1` }, { note: `${'0'.repeat(300)}2` });
  expect([a, b]).toEqual(['…00000000001', '…00000000002']);
});

test('a list that loses, gains or shifts entries says so, and not that all of them change', () => {
  expect(changes(usersOf(1, 2, 3, 4, 5), usersOf(1, 3, 4, 5))).toEqual([
    ['User 2', 'AID 2, Size 52 tones', 'Removed'],
    ['Users, renumbered', '3 to 5', '2 to 4'],
  ]);
  expect(changes(usersOf(7, 8, 5), usersOf(5, 7, 8))).toEqual([['Users, renumbered', '1 to 3', '2, 3, 1']]);
  expect(changes(usersOf(1), usersOf(1, 7))).toEqual([['User 2', 'None', 'AID 7, Size 52 tones']]);
  expect(changes(usersOf(1, 2), { ...usersOf(9, 1, 2), 'users.2.size': 26 })).toEqual([
    ['User 1', 'None', 'AID 9, Size 52 tones'],
    ['User 3 (was 2): Size (tones)', '52', '26'],
    ['Users, renumbered', '1, 2', '2, 3'],
  ]);
  expect(changes(usersOf(1, 2), { ...usersOf(1, 2), 'users.0': { aid: 8, size: 26 } })).toEqual([
    ['User 1: AID', '1', '8'],
    ['User 1: Size (tones)', '52', '26'],
  ]);
});

test('entries that change alike share a line', () => {
  const smaller = Object.fromEntries([0, 2, 3, 4].map((n) => [`users.${n}.size`, 26]));
  expect(changes(usersOf(1, 2, 3, 4, 5), { ...usersOf(1, 2, 3, 4, 5), ...smaller })).toEqual([
    ['Users 1, 3 to 5: Size (tones)', '52', '26'],
  ]);
});

test('an alignment has each entry of both lists once', () => {
  const lists = fc.array(fc.record({ a: fc.nat(2), b: fc.nat(2) }), { maxLength: 8 });
  fc.assert(
    fc.property(lists, lists, (before, after) => {
      const pairs = aligned(before, after);
      expect([0, 1].map((side) => ascending(pairs.flatMap((pair) => pair[side] ?? [])))).toEqual([
        indices(before.length),
        indices(after.length),
      ]);
    }),
    { seed: 1 },
  );
});
