import fc from 'fast-check';
import { expect, test } from 'vitest';
import { anyValueOf } from '../../testing/configs';
import { druLab } from '../wifi/labs/dru/lab';
import { parseConfig, readSetting, readSettings, settingsOf } from './config';
import { choice, integer, list, record } from './param';

test('missing keys take their defaults, also inside lists', () => {
  expect(parseConfig(druLab.config, { users: [{ size: 26 }] })).toMatchObject({
    bandwidth: 80,
    users: [{ size: 26, index: 1, type: 'dru' }],
  });
});

test.each([
  [{ bandwidth: 60 }, 'bandwidth is 60; it must be 20, 40, 80, 160 or 320.'],
  [{ users: [{ index: 1.5 }] }, 'users.0.index is 1.5; it must be a whole number from 1 to 37.'],
  [{ users: [{ sise: 26 }] }, '"users.0.sise" is not a key of User; the keys are type, dbw,'],
  [{ punctured: 1 }, 'punctured is 1; it must be a list'],
  [[], 'The config is []; it must be an object'],
])('the error for %j names the key, the value and what is allowed', (given, message) => {
  expect(() => parseConfig(druLab.config, given)).toThrow(message);
});

test('a setting cannot name what objects inherit', () => {
  expect(() => readSetting(druLab.config, '__proto__', '{}')).toThrow('is not a key');
  expect(() => readSetting(druLab.config, 'users.0.constructor', '1')).toThrow('is not a key');
});

const about = { label: 'Any', help: '' };
const row = (wait: number) =>
  record({
    ...about,
    params: {
      wait: integer({ ...about, min: 1, max: 9, default: wait }),
      window: choice({ ...about, options: [0, 3, 7], default: 3 }),
    },
  });
const NESTED = record({
  ...about,
  params: {
    table: record({ ...about, params: { slow: row(7), fast: row(2) } }),
    rows: list({ ...about, item: row(1), max: 3, default: [] }),
  },
});

test('a setting inside records leaves the other members their own defaults', () => {
  const config = readSettings(NESTED, [['table.fast.window', '7']]);
  expect(config.table).toEqual({ slow: { wait: 7, window: 3 }, fast: { wait: 2, window: 7 } });
  expect(settingsOf(NESTED, config)).toEqual([['table.fast.window', '7']]);
  expect(readSettings(NESTED, [['table', '{"fast":{"window":7}}']])).toEqual(config);
});

test('settings restore any config of nested records', () => {
  fc.assert(
    fc.property(anyValueOf(NESTED), (config) => {
      expect(readSettings(NESTED, settingsOf(NESTED, config))).toEqual(config);
    }),
  );
});

test.each([
  ['table.fast.wait=10', 'table.fast.wait is 10; it must be a whole number from 1 to 9.'],
  ['table.quick.wait=1', 'the keys are slow and fast'],
  ['table={}&table.fast.wait=1', 'given twice'],
  ['table.fast.wait=1&table.fast={}', 'given twice'],
  ['rows.0.wait=1', 'Give rows as a whole.'],
])('the settings %s are refused', (query, cause) => {
  const settings = query.split('&').map((one) => one.split('=') as [string, string]);
  expect(() => readSettings(NESTED, settings)).toThrow(cause);
});
