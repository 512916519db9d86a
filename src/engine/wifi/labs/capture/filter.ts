import { InputError, quote } from '../../../core/input-error';
import { listed } from '../../../core/words';
import { PAGE_FRAMES, type Capture, type Page } from '../../../files/capture/pages';
import { parseAddress } from '../../spec/frames/fields';
import { CONTROL, KIND_COUNT } from '../../spec/frames/mac-header';
import { FCS_STATES, hasMacHeader, PHYS, TYPE_NAMES } from './summary';

type Test = (page: Page, n: number, number: number) => boolean;

const NUMBERS: Record<string, (page: Page, n: number, number: number) => number> = {
  number: (_page, _n, number) => number,
  length: (page, n) => page.originalLength[n],
  bw: (page, n) => page.bandwidthMhz[n],
  mcs: (page, n) => page.mcs[n],
  color: (page, n) => page.bssColor[n],
};

const COMPARISONS: Record<string, (a: number, b: number) => boolean> = {
  '=': (a, b) => a === b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

/** How a type or a PHY is written in a filter. */
export const filterWord = (name: string) => name.toLowerCase().replaceAll(' ', '-');

function addressTest(key: string, text: string): Test | undefined {
  const address = parseAddress(text);
  if (address === undefined) return undefined;
  return (page, n) => (key !== 'ta' && page.ra[n] === address) || (key !== 'ra' && page.ta[n] === address);
}

/** A word stands for each name that it is whole words of: `trigger` for all Triggers, but `ack` for no BlockAck. */
function nameTest(word: string, isExact: boolean): Test | undefined {
  const fits = (name: string | null) =>
    name !== null &&
    (filterWord(name) === word || (!isExact && `-${filterWord(name)}-`.includes(`-${word}-`)));
  const family = isExact ? -1 : ['management', 'control', 'data'].indexOf(word);
  // The types past the plain kinds that have a MAC header are all control frames.
  const familyOf = (type: number) => (type < KIND_COUNT ? type >> 4 : hasMacHeader(type) ? CONTROL : -1);
  const types = TYPE_NAMES.map((name, type) => (family < 0 ? fits(name) : familyOf(type) === family));
  const phys = PHYS.map(
    (name) => name?.toLowerCase().split(' ')[0] === word || (word.endsWith('elr') && fits(name)),
  );
  if (!phys.includes(true) && !types.includes(true)) return undefined;
  return (page, n) => phys[page.phy[n]] || types[page.type[n]];
}

function testOf(word: string): Test {
  if (/^[!-]./.test(word)) {
    const test = testOf(word.slice(1));
    return (page, n, number) => !test(page, n, number);
  }
  const [, key = '', operator, text = word] = /^([a-z]+)(==|!=|<=|>=|[=<>])(.*)$/.exec(word) ?? [];
  if (Object.hasOwn(NUMBERS, key) && /^\d+$/.test(text)) {
    const [read, holds, wanted] = [NUMBERS[key], COMPARISONS[operator], Number(text)];
    // What is unknown is neither equal to a number nor different from it.
    return (page, n, number) => read(page, n, number) >= 0 && holds(read(page, n, number), wanted);
  }
  if (operator === '!=' && !Object.hasOwn(NUMBERS, key)) return testOf(`!${key}=${text}`);
  const fcs = FCS_STATES.findIndex((state) => state === text);
  const isEquality = !operator || operator.startsWith('=');
  const test =
    isEquality &&
    ((key === 'fcs' && fcs >= 0 && ((page: Page, n: number) => page.fcs[n] === fcs)) ||
      (['', 'ra', 'ta'].includes(key) && addressTest(key, text)) ||
      (['', 'type'].includes(key) && nameTest(text, key === 'type')));
  if (test) return test;
  throw new InputError(
    `${quote(word)} is no filter. Use a type or a PHY (trigger, qos-data, eht), an address, fcs=bad, or a comparison of ${listed(Object.keys(NUMBERS))} (mcs>=7).`,
  );
}

/** The frames that pass every term. Commas in a term mean or. */
export function matchFrames({ pages, frameCount }: Capture, filter: string): Uint32Array {
  const terms = filter
    .toLowerCase()
    .replace(/\s*(,|\|+|\bor\b)\s*/g, ',')
    .replace(/\s*([!=<>]=|[=<>])\s*/g, '$1')
    .replace(/\bnot\s+/g, '!')
    .split(/\s+|&+/)
    .filter((term) => term && term !== 'and')
    .flatMap((term) => {
      // In `mcs=5,7` the key holds for both, and `type!=ack,cts` is neither of the two.
      const [first, ...others] = term.split(',').filter(Boolean);
      const key = /^!?[a-z]+[!=]?=/.exec(first)?.[0] ?? '';
      const tests = [first ?? term, ...others.map((word) => (/[=<>]/.test(word) ? word : key + word))].map(
        testOf,
      );
      return key.includes('!') ? tests.map((test) => [test]) : [tests];
    });
  let matches = new Uint32Array(frameCount);
  for (let frame = 0; frame < frameCount; frame++) matches[frame] = frame;
  for (const tests of terms)
    matches = matches.filter((frame) =>
      tests.some((test) => test(pages[Math.floor(frame / PAGE_FRAMES)], frame % PAGE_FRAMES, frame + 1)),
    );
  return matches;
}
