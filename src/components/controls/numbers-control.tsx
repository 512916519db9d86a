import { steps } from '../../engine/core/collections';
import { InputError, quote } from '../../engine/core/input-error';
import { adjust } from '../../state/actions';
import { useConfigValue } from './control';
import { numberOf, TextInput } from './text-input';

const tidy = (value: number) => Number(value.toFixed(6));

/** Reads `1, 1.5 2` and ranges such as `0:0.5:3` or `0:3`. */
export function numbersOf(text: string, max: number): number[] {
  return text
    .replace(/\s*:\s*/g, ':')
    .split(/[\s,;[\]]+/)
    .filter(Boolean)
    .flatMap((word) => {
      const [first, ...rest] = word.split(':').map(numberOf);
      if (!rest.length) return [first];
      const [step, last] = rest.length === 1 ? [1, rest[0]] : rest;
      const length = (last - first) / step + 1;
      if (rest.length > 2 || !(length >= 1 && length <= max + 1e-6))
        throw new InputError(`${quote(word)} must be first:step:last, with 1 to ${max} points.`);
      return steps(first, step, last + step / 1e6).map(tidy);
    });
}

function textOf(values: number[]): string {
  const step = tidy(values[1] - values[0]);
  const isEven =
    values.length > 3 && step !== 0 && values.every((value, n) => !n || tidy(value - values[n - 1]) === step);
  return isEven ? `${values[0]} : ${step} : ${values.at(-1)}` : values.join(', ');
}

/** A list of numbers, as one line of text. */
export function NumbersControl({ path, label, max }: { path: string; label: string; max: number }) {
  return (
    <>
      <TextInput
        label={label}
        value={textOf(useConfigValue<number[]>(path))}
        onCommit={(text) => adjust(path, numbersOf(text, max))}
      />
      <p className="footnote">A list, or first : step : last</p>
    </>
  );
}
