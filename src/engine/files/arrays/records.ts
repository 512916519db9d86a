import { InputError, quote } from '../../core/input-error';
import { listed } from '../../core/words';
import { gather, readAll, sourceOf } from '../bytes';
import { parseType } from './array';
import { partsNamed } from './names';

/** Of a NumPy structured array, or of an HDF5 compound. */
export interface Member {
  name: string;
  /** Undefined if it holds no number. */
  type?: string;
  offset: number;
}

/** The members that are named like I and Q, or else the only two. */
function partsAmong(name: string, members: Member[]): Member[] {
  const numeric = members.filter(({ type }) => type && parseType(type));
  // Beside `r`, as h5py has it, `i` is the imaginary part.
  const hasR = numeric.some((member) => member.name === 'r');
  const names = numeric.map((member) => (hasR && { r: 're', i: 'im' }[member.name]) || member.name);
  const isPlainPair = numeric.length === 2 && numeric.every((member) => /^f\d+$/.test(member.name));
  const parts = partsNamed(names)?.map(([n]) => numeric[n]) ?? (isPlainPair ? numeric : []);
  if (parts.length && parts[0].type === parts[1].type) return parts;
  const all = members.slice(0, 8).map((member) => quote(member.name));
  throw new InputError(
    `${name} holds records of ${listed(all, 'and')}. Two of their fields must be numbers of one type, named like re and im, or I and Q.`,
  );
}

/** The complex values of records of `stride` bytes. */
export function complexIn(name: string, bytes: Uint8Array, stride: number, members: Member[]) {
  const parts = partsAmong(name, members);
  const type = String(parts[0].type);
  const { size, numbersIn } = parseType(type) as NonNullable<ReturnType<typeof parseType>>;
  if (parts.some(({ offset }) => offset + size > stride))
    throw new InputError(`${name} has a damaged record type.`);
  const count = Math.floor(bytes.length / stride);
  if (stride % size === 0 && parts.every(({ offset }) => offset % size === 0)) {
    const all = numbersIn(bytes.subarray(0, count * stride));
    const [re, im] = parts.map(({ offset }) => all.subarray(offset / size));
    return { type, re, im, unit: stride / size };
  }
  const [re, im] = parts.map(({ offset }) =>
    numbersIn(readAll(gather(sourceOf(bytes), [{ start: offset, count, size, stride }]))),
  );
  return { type, re, im, unit: 1 };
}
