import type { Decoded, DecodedField } from '../../../engine/bits/format';
import { count } from '../../../engine/core/words';

const MAX_LISTED = 12;

const bitsOf = ({ bits }: Decoded, { lsb, bits: width }: DecodedField) => bits.slice(lsb, lsb + width);

/** For each field of `word` that `pinned` lacks or has other bits in: what it has there. */
export function changesIn(word: Decoded, pinned: Decoded) {
  const earlier = new Map(pinned.fields.map((field) => [field.path, field]));
  return new Map(
    word.fields.flatMap((field) => {
      const was = earlier.get(field.path);
      const bits = was ? bitsOf(pinned, was) : '';
      return bits === bitsOf(word, field) ? [] : [[field.path, { field, was, bits }] as const];
    }),
  );
}

export type Changes = ReturnType<typeof changesIn>;

const textOf = (field?: DecodedField) =>
  !field
    ? 'no such field'
    : typeof field.value !== 'number'
      ? 'other bits'
      : (field.role === 'value' && field.meaning) || field.value;

export function ChangeList({ changes, word, pinned }: { changes: Changes; word: Decoded; pinned: Decoded }) {
  const lengths = word.bits.length !== pinned.bits.length && `A has ${count(pinned.bits.length, 'bit')}.`;
  const variant = word.variant !== pinned.variant && `A is another kind: ${pinned.variant}.`;
  return (
    <ul className="legend changes" aria-label="Fields that differ from A">
      <li>
        {changes.size ? 'Underlined bits differ from A.' : 'Every field is as in A.'} {variant} {lengths}
      </li>
      {[...changes.values()].slice(0, MAX_LISTED).map(({ field, was }) => (
        <li key={field.path}>
          <b>{field.label}</b> {typeof field.value === 'number' && `${textOf(was)} → ${textOf(field)}`}
        </li>
      ))}
      {changes.size > MAX_LISTED && <li>and {changes.size - MAX_LISTED} more</li>}
    </ul>
  );
}
