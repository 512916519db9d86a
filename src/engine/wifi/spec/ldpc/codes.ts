import type { QcCode } from '../../../coding/ldpc/code';
import { memoize } from '../../../core/collections';
import { InputError, quote } from '../../../core/input-error';
import { LIFTS, PROTOTYPES } from './tables';

export const LDPC_LENGTHS = [648, 1296, 1944, 3888] as const;
export const LDPC_RATES = ['1/2', '2/3', '3/4', '5/6'] as const;

export type LdpcLength = (typeof LDPC_LENGTHS)[number];
export type LdpcRate = (typeof LDPC_RATES)[number];

const rowsOf = (table: string) => table.trim().split(/\s*\n\s*/);

const prototype = (length: keyof typeof PROTOTYPES, rate: LdpcRate) =>
  rowsOf(PROTOTYPES[length][rate]).map((row) =>
    row.split(/ +/).map((entry) => (entry === '-' ? -1 : Number(entry))),
  );

function lifted(rate: LdpcRate): number[][] {
  const marks = rowsOf(LIFTS[rate]);
  return prototype(1944, rate).flatMap((shifts, row) => {
    const half = (onTheRight: string) =>
      shifts.flatMap((shift, column) => (marks[row][column] === onTheRight ? [-1, shift] : [shift, -1]));
    return [half('x'), half('=')];
  });
}

export const ldpcCode = memoize((length: LdpcLength, rate: LdpcRate): QcCode => {
  if (!LDPC_LENGTHS.includes(length))
    throw new InputError(
      `The LDPC length is ${quote(length)}; it must be one of ${LDPC_LENGTHS.join(', ')}.`,
    );
  if (!LDPC_RATES.includes(rate))
    throw new InputError(`The LDPC rate is ${quote(rate)}; it must be one of ${LDPC_RATES.join(', ')}.`);
  const base = length === 3888 ? lifted(rate) : prototype(length, rate);
  const z = length / base[0].length;
  return { length, infoBits: length - z * base.length, z, base };
});
