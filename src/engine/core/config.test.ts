import { expect, test } from 'vitest';
import { druLab } from '../wifi/labs/dru/lab';
import { parseConfig, readSetting } from './config';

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
