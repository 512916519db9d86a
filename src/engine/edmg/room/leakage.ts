import { indices, memoize } from '../../core/collections';
import { complexBuffer, powerOf } from '../../dsp/complex';
import { indexOfMax } from '../../dsp/statistics';
import { golayCode } from '../golay';
import { blockSender, correlateBlocks } from '../golay-filter';
import { SYNC_BLOCKS, SYNC_CORE, syncSubfield, type SyncReading } from '../sync';

const leakage = memoize((matrix: SyncReading['matrix'], nist: number, length: number) => {
  const subfields = indices(8).map((n) =>
    syncSubfield({ matrix, nistCompatible: !!nist, layout: 'rev6' }, n + 1),
  );
  const sent = subfields.map(({ pair, blocks }) => {
    const chips = complexBuffer(SYNC_BLOCKS * length);
    blockSender(golayCode(length, pair), blocks)(
      chips,
      { re: Float32Array.of(1), im: Float32Array.of(0) },
      0,
    );
    return chips;
  });
  return subfields.map(({ pair, blocks }) => {
    const core = blocks.slice(SYNC_CORE.first, SYNC_CORE.end);
    return sent.map((chips) => {
      const output = powerOf(
        correlateBlocks(chips, golayCode(length, pair), core, (SYNC_CORE.first - 1) * length, 2 * length + 1),
      );
      return output[indexOfMax(output)] / (core.length * length) ** 2;
    });
  });
});

/** By receiver, then subfield: the correlator's highest power within one Golay length, from the chips alone. */
export const codeLeakage = ({ matrix, nistCompatible }: SyncReading, length: number) =>
  leakage(matrix, Number(nistCompatible), length);
