import type { CSSProperties } from 'react';
import { clamp } from '../../engine/core/collections';
import { numberOf, TextInput } from './text-input';

interface Props {
  label: string;
  min: number;
  max: number;
  step: number;
  value: number;
  /** `sliding` is set for the many changes of one gesture. */
  onChange(value: number, sliding: boolean): void;
}

/** With more steps than this, as a seed has, a slider is of no use. */
const MAX_SLIDER_STEPS = 50_000;

/** A number that is typed, or stepped with the up and down keys. */
export function NumberBox({ label, min, max, step, value, onChange }: Props) {
  const onStep = (from: number, direction: number) =>
    onChange(clamp(Number((from + direction * step).toFixed(6)), min, max), true);
  return (
    <TextInput
      label={label}
      value={String(value)}
      onCommit={(text) => onChange(numberOf(text), false)}
      onStep={onStep}
    />
  );
}

export function NumberControl(props: Props) {
  const { label, min, max, step, value, onChange } = props;
  const input = <NumberBox {...props} />;
  if ((max - min) / step > MAX_SLIDER_STEPS) return input;
  return (
    <div className="number">
      <input
        type="range"
        className="track"
        aria-label={label}
        style={{ '--share': (value - min) / (max - min || 1) } as CSSProperties}
        onChange={({ target }) => onChange(target.valueAsNumber, true)}
        {...{ min, max, step, value }}
      />
      {input}
    </div>
  );
}
