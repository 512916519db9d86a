import { isRecord } from './collections';
import { differences, type Difference } from './differences';
import { paramAt, type Config, type Param } from './param';

export type Change = [setting: string, before: string, after: string];

const MAX_CHARACTERS = 90;

/** Any piece of JSON, in one short line. */
export function textOf(value: unknown): string {
  if (value === undefined || value === null || value === '') return 'None';
  if (typeof value === 'number') return String(Number(value.toPrecision(6)));
  const text = Array.isArray(value)
    ? value.slice(0, MAX_CHARACTERS).map(textOf).join(' ') || 'None'
    : isRecord(value)
      ? Object.entries(value)
          .map(([key, inner]) => `${key} ${textOf(inner)}`)
          .join(', ')
      : String(value);
  return text.length > MAX_CHARACTERS ? `${text.slice(0, MAX_CHARACTERS)}…` : text;
}

/** A setting and its two values, in the words of the controls. */
function settingRow(config: Param, { path, a, b }: Difference): Change {
  const keys = path.split('.');
  const names = keys.flatMap((key, n) =>
    /^\d+$/.test(keys[n + 1])
      ? []
      : `${paramAt(config, keys.slice(0, n + 1))?.label}${/^\d+$/.test(key) ? ` ${Number(key) + 1}` : ''}`,
  );
  const { control, unit } = paramAt(config, keys) ?? config;
  const labelOf = (value: unknown) =>
    (control.kind === 'record' && (value ? 'There' : 'None')) ||
    (control.kind === 'choice' && control.options.find((option) => option.value === value)?.label) ||
    textOf(value);
  return [names.join(': ') + (unit ? ` (${unit})` : ''), labelOf(a), labelOf(b)];
}

/** The settings in which two configs of a lab differ. */
export const changesBetween = (root: Param, before: Config, after: Config): Change[] =>
  differences(before, after).map((one) => settingRow(root, one));
