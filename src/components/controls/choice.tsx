import { Radio, RadioGroup } from 'react-aria-components';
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
  const current = options.findIndex((option) => option.value === value);
  return (
    <RadioGroup
      className="segmented"
      aria-label={label}
      orientation="horizontal"
      value={String(current)}
      onChange={(i) => onChange(options[Number(i)].value)}
    >
      {options.map((option, i) => (
        <Radio key={i} value={String(i)} className={option.support ?? ''}>
          <span title={option.support}>{option.label}</span>
        </Radio>
      ))}
    </RadioGroup>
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
