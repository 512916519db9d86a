import { useId } from 'react';
import { sum } from '../../engine/core/collections';
import type { Option } from '../../engine/core/param';

interface Props<T> {
  label: string;
  options: Option<T>[];
  value: T;
  onChange(value: T): void;
}

/** The characters that fit side by side in the controls column, counting two for each button's padding. */
const ROW_CHARACTERS = 34;

export function Segmented<T>({ label, options, value, onChange }: Props<T>) {
  const name = useId();
  return (
    <div className="segmented" role="radiogroup" aria-label={label}>
      {options.map((option, i) => (
        <label key={i} className={option.support} title={option.support}>
          <input
            type="radio"
            name={name}
            checked={option.value === value}
            onChange={() => onChange(option.value)}
          />
          {option.label}
        </label>
      ))}
    </div>
  );
}

export function Menu<T>({ label, options, value, onChange }: Props<T>) {
  const current = options.findIndex((option) => option.value === value);
  return (
    <select
      aria-label={label}
      value={current}
      onChange={({ target }) => onChange(options[Number(target.value)].value)}
    >
      {options.map((option, i) => (
        <option key={i} value={i}>
          {option.label}
          {option.support === 'optional' && ' (optional)'}
        </option>
      ))}
    </select>
  );
}

/** Buttons where they fit, and a menu where they do not. */
export function Choice<T>(props: Props<T>) {
  const fits = sum(props.options.map(({ label }) => label.length + 2)) <= ROW_CHARACTERS;
  return fits ? <Segmented {...props} /> : <Menu {...props} />;
}
