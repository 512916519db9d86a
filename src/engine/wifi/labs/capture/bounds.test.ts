import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { captureOf, frameOf, framesOf, hex, pcapOf } from '../../../../testing/captures';
import {
  drawOf,
  fcsOf,
  HEADERS,
  join,
  LINKS,
  LISTS,
  packed,
  type Draw,
} from '../../../../testing/random-frames';
import { bitsOfWords } from '../../../bits/bits';
import { decode } from '../../../bits/decode';
import { encode } from '../../../bits/encode';
import type { Decoded, Format } from '../../../bits/format';
import { MULTI_STA_BA } from '../../spec/frames/multi-sta-ba';
import { NDPA } from '../../spec/frames/ndpa';
import { TRIGGER } from '../../spec/trigger/format';
import { bytesOfWord } from '../../spec/frames/build';
import type { Dissected } from './dissect';
import { decodeHeader } from './mac-frames';

// No field comes from the FCS, from a driver's padding or from past the end, and a field that is cut is reported.

const FORMATS: Record<number, Format> = { 0x24: TRIGGER, 0x94: MULTI_STA_BA, 0x54: NDPA };
const DECLARED = { none: 0x04000000 + 105, four: 0x24000000 + 105 };
const flagged = (flags: number, ...parts: (Uint8Array | false)[]) =>
  join(hex('00000900 02000000'), Buffer.of(flags), ...parts);

const examples = Object.values(FORMATS).map(
  (format) => () => Buffer.from(bytesOfWord(encode(format, format.example))).subarray(0, -4),
);
const LAID_OUT = [...LISTS, ...examples];

/** A frame, the start of it, and more that is random. */
const cutFrames = (makers: ((draw: Draw) => Buffer)[], least: number) =>
  fc.tuple(fc.constantFrom(...makers), fc.nat()).map(([make, seed]) => {
    const draw = drawOf(seed);
    const whole = make(draw);
    return { whole, content: whole.subarray(0, least + draw.below(whole.length - least + 1)), draw };
  });

const wordOf = ({ words, withoutFcs, json }: Dissected) =>
  words.trigger ?? words.multiStaBa ?? words.ndpa ?? decodeHeader(withoutFcs, json.phy);
const placed = ({ fields }: Decoded) =>
  fields
    .filter(({ name }) => name !== 'fcs')
    .map(({ path, lsb, bits, value }) => ({ path, lsb, bits, value }));
const endOf = (word: Decoded) => Math.max(...placed(word).map(({ lsb, bits }) => lsb + bits));
const endings = ({ findings }: Pick<Decoded, 'findings'>) =>
  findings.filter(({ message }) => message.startsWith('The input ends')).map(({ severity }) => severity);

describe.each([
  ['a frame that is laid out whole', LAID_OUT, 17],
  ['a MAC header', HEADERS, 10],
])('%s, cut anywhere,', (_, makers, least) => {
  const holds = (check: (given: { whole: Buffer; content: Buffer; draw: Draw }) => void) =>
    fc.assert(fc.property(cutFrames(makers, least), check), { numRuns: 300 });

  test('has the same fields with any FCS or none, and an error if one is cut', () =>
    holds(({ whole, content, draw }) => {
      const bare = frameOf(content, DECLARED.none);
      const end = endOf(wordOf(bare));
      // A header is followed by a body, but a list only by its FCS.
      const isCut =
        end < (makers === HEADERS ? endOf(wordOf(frameOf(whole, DECLARED.none))) : 8 * content.length);
      expect(end).toBeLessThanOrEqual(8 * content.length);
      if (isCut) expect(endings(bare)).toEqual(['error']);
      const fcs = draw.pick(fcsOf(content), draw.octets(4), Buffer.alloc(4));
      const ppi = LINKS.ppi(draw, content, fcs);
      for (const other of [
        frameOf(flagged(0, content)),
        frameOf(flagged(0x10, content, fcs)),
        frameOf(flagged(0x50, content, fcs)),
        frameOf(join(content, fcs), DECLARED.four),
        frameOf(join(content, fcsOf(content)), 105),
        frameOf(ppi.bytes, ppi.link),
      ]) {
        expect(Buffer.from(other.withoutFcs)).toEqual(content);
        expect([other.json.type, other.json.ta, placed(wordOf(other)), endings(other)]).toEqual([
          bare.json.type,
          bare.json.ta,
          placed(wordOf(bare)),
          endings(bare),
        ]);
      }
    }));

  test('by a snap length has the fields that were kept, and a note', () =>
    holds(({ whole, content, draw }) => {
      const packet = flagged(0x10, whole, fcsOf(whole));
      const kept = 9 + content.length + (content.length === whole.length ? draw.below(4) : 0);
      const [snapped] = framesOf(
        captureOf(pcapOf([{ bytes: packet.subarray(0, kept), originalLength: packet.length, timeNs: 0 }])),
      );
      const bare = frameOf(content, DECLARED.none);
      expect([snapped.json.fcs, snapped.sentOctets, placed(wordOf(snapped))]).toEqual([
        'absent',
        whole.length + 4,
        placed(wordOf(bare)),
      ]);
      expect(endings(snapped)).toEqual(
        endings(bare).map(() => (content.length < whole.length ? 'info' : 'error')),
      );
    }));
});

test.each([
  ['QoS Data', `8801 ${'11'.repeat(24)}`, 'aaaa0300'],
  ['QoS Data with HT Control', `8881 ${'11'.repeat(28)}`, 'aaaa0300'],
  ['Data with four addresses', `0803 ${'11'.repeat(28)}`, 'aaaa0300'],
  ['a QoS Null', `c801 ${'11'.repeat(24)}`, ''],
  ['an Ack', `d400 ${'11'.repeat(8)}`, ''],
])("%s loses a driver's padding, if it has any", (_, header, body) => {
  const frame = hex(header + body);
  const padded = hex(`${header}eeee${body}`);
  const found = [
    flagged(0x30, padded, fcsOf(frame)),
    flagged(0x30, frame, fcsOf(frame)),
    flagged(0x20, padded),
  ].map((packet) => frameOf(packet));
  expect(
    found.map(({ json, withoutFcs, sentOctets }) => [json.fcs, Buffer.from(withoutFcs), sentOctets]),
  ).toEqual(['ok', 'ok', 'absent'].map((fcs) => [fcs, frame, frame.length + 4]));
});

test.each([
  ['zeros', Buffer.alloc(4), 'info'],
  ['a wrong FCS', packed([32, 0x12345678]), 'error'],
])(
  'where a capture does not say that it keeps the FCS, %s after the last user is none',
  (_, last, severity) => {
    const { json, findings } = frameOf(
      join(hex('24000000 ffffffffffff 020000000001 0400000000 00c07f 01a0060000'), last),
      105,
    );
    expect(json.trigger?.users).toMatchObject([{ aid12: 1 }]);
    expect(findings).toMatchObject([{ severity, path: 'trigger.fcs' }]);
  },
);

test('a right FCS that the capture denies holds no station', () => {
  const ndpa = hex('54000000 ffffffffffff 020000000001 14 0500');
  const { json, findings } = frameOf(flagged(0, ndpa, fcsOf(ndpa)));
  expect([json.ndpa?.stations, findings]).toMatchObject([[{ aid12: 5 }], [{ severity: 'info' }]]);
});

test('a pasted frame with its right FCS has no field in it, and an error if one is cut', () =>
  fc.assert(
    fc.property(cutFrames(LAID_OUT, 1), ({ content }) => {
      const word = decode(FORMATS[content[0]], bitsOfWords(join(content, fcsOf(content)), 8));
      if (content.length < 17) expect(endings(word)).toEqual(['error']);
      else {
        const bare = frameOf(content, DECLARED.none);
        expect([placed(word), endings(word)]).toEqual([placed(wordOf(bare)), endings(bare)]);
      }
    }),
    { numRuns: 300 },
  ));

test('every kind of frame encodes again to its octets', () => {
  for (const [seed, make] of [...LISTS, ...LISTS, ...LISTS].entries()) {
    const content = make(drawOf(seed));
    const [format, frame] = [FORMATS[content[0]], join(content, fcsOf(content))];
    expect(encode(format, decode(format, bitsOfWords(frame, 8)).values).hex).toBe(frame.toString('hex'));
  }
});
