import { BitWriter, readValues, type Bits } from '../../bits/bits';
import { clamp, indices, sum } from '../../core/collections';

/** One echo of a responder's report. The errors are standard deviations. */
export interface Reported {
  /** How much longer than the direct path its own is. */
  excessM: number;
  excessSigmaM: number;
  pathRateMps: number;
  rateSigmaMps: number;
  /** Of its angle at the initiator. */
  sine: number;
  sineSigma: number;
  snrDb: number;
  /** 0 unless it was found by its breathing. */
  perMin: number;
}

const even = (bits: number, least: number, step: number) => ({
  bits,
  code: (value: number) => (value - least) / step,
  value: (code: number) => least + code * step,
});

/** In steps of a third of an octave. */
const geometric = (least: number) => ({
  bits: 5,
  code: (value: number) => 3 * Math.log2(value / least),
  value: (code: number) => least * 2 ** (code / 3),
});

/** The draft has no layout for a report, so this one is assumed. */
const FIELDS = Object.entries({
  excessM: even(16, -1, 0.001),
  excessSigmaM: geometric(0.001),
  pathRateMps: even(15, -(2 ** 14) * 0.004, 0.004),
  rateSigmaMps: geometric(0.004),
  sine: even(12, -1, 2 / 4094),
  sineSigma: geometric(0.001),
  snrDb: even(10, 0, 0.125),
  perMin: even(12, 0, 0.02),
}) as [keyof Reported, ReturnType<typeof even>][];

const ECHO_BITS = sum(FIELDS.map(([, { bits }]) => bits));

export function writeReport(echoes: Reported[]): Bits {
  const writer = new BitWriter();
  for (const echo of echoes)
    for (const [key, { bits, code }] of FIELDS)
      writer.append([clamp(Math.round(code(echo[key])), 0, 2 ** bits - 1)], bits);
  return writer.bits;
}

export function readReport(report: Bits): Reported[] {
  let end = 0;
  return indices(report.length / ECHO_BITS).map(() => {
    const values = FIELDS.map(([key, { bits, value }]) => [
      key,
      value(readValues(report, (end += bits) - bits, bits, 1, {})[0]),
    ]);
    return Object.fromEntries(values) as Reported;
  });
}
