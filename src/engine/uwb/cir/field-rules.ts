import type { Scope } from '../../bits/format';
import { error, info, warning, type Finding } from '../../core/finding';
import { BITMAP_LENGTHS, GAP_STEP_TAPS, SUB_WINDOWS } from '../params';
import { offsetRules, predefinedRules } from '../profile/rules';
import { tapsPerSymbol } from '../profile/timing';
import { ASSUMED, DRAFT, REPORT } from '../sources';
import { MAX_SEGMENTS, MAX_TRANSMISSIONS } from '../units';

const [SHORT_SYMBOL, LONG_SYMBOL] = [25, 9].map(tapsPerSymbol);

/** A word has no config to mend. */
const inWord = (path: string, findings: Iterable<Finding>) =>
  Array.from(findings, (finding): Finding => {
    const copy = { ...finding, path };
    delete copy.fix;
    return copy;
  });

/** No field names the code, but only SENS0 may have the longer one. */
export function* offsetFieldRules({ bitmapOffset, sensingPacketFormat }: Scope): Generator<Finding> {
  const tapCount = sensingPacketFormat ? SHORT_SYMBOL : LONG_SYMBOL;
  yield* inWord('bitmapOffset', offsetRules('offset', bitmapOffset, tapCount));
  if (bitmapOffset < SHORT_SYMBOL || bitmapOffset >= tapCount) return;
  const message = `The offset is ${bitmapOffset}, past the ${SHORT_SYMBOL} taps of one symbol unless the optional length-127 code is used.`;
  yield warning('bitmapOffset', message, REPORT);
}

/** Of Table 4, alone or inside a Sensing Control field. */
export function* parameterRules(s: Scope): Generator<Finding> {
  if (s.iqBits) {
    const message = `The I/Q code is ${s.iqBits}, but the draft knows only 16 bits, which code 0 stands for.`;
    yield warning('iqBits', message, ASSUMED.cirParameters);
  }
  yield* offsetFieldRules(s);
  if (s.bitmapMode === 0) {
    const [bitmapLength, subWindow] = [BITMAP_LENGTHS[s.bitmapLength], SUB_WINDOWS[s.subWindow]];
    for (const finding of predefinedRules({ bitmapLength, subWindow, gapTaps: GAP_STEP_TAPS * s.gap }))
      yield* inWord(finding.path === 'gapTaps' ? 'gap' : finding.path, [finding]);
  }
  if (s.bitmapMode === 1 && s.bitmap === 0)
    yield error('bitmap', 'The initiator asks for a bitmap without a single tap.', DRAFT.at('Table 5'));
}

/** A packet has up to four segments, so more come from stitching. */
export function* segmentRules(segments: number): Generator<Finding> {
  if (segments <= MAX_SEGMENTS) return;
  const isPossible = [1, 2, 3, 4].some(
    (each) => segments % each === 0 && segments / each <= MAX_TRANSMISSIONS,
  );
  const path = `segments.${MAX_SEGMENTS}`;
  yield isPossible
    ? info(
        path,
        `A packet has at most ${MAX_SEGMENTS} segments, so these ${segments} are of stitched transmissions, with feedback 1.`,
        ASSUMED.stitchedReports,
      )
    : error(
        path,
        `Up to ${MAX_TRANSMISSIONS} transmissions of 1 to ${MAX_SEGMENTS} segments each cannot make ${segments}.`,
        ASSUMED.stitchedReports,
      );
}
