import { nameOfFigure, titleOf } from '../../engine/core/figures';
import { barePath, BEFORE, holds, measure, SETTING, valueAt, type Runs } from '../../engine/lessons/judge';
import { LESSON_LIMITS, RELATIONS, type Condition } from '../../engine/lessons/lesson';
import { Menu } from '../controls/choice';
import { numberOf, TextInput } from '../controls/text-input';
import { Icon, IconButton } from '../shell/icon';
import { FigurePicker } from '../sweeps/figure-picker';

const RELATION_NAMES: Record<Condition['is'], string> = {
  '<': 'is below',
  '<=': 'is at most',
  '=': 'is',
  '!=': 'is not',
  '>=': 'is at least',
  '>': 'is above',
  has: 'holds',
};

const WAYS = {
  value: { label: 'Its value', of: () => ({}) },
  change: { label: 'After less before', of: (path: string) => ({ minus: BEFORE + path }) },
  ratio: { label: 'After over before', of: (path: string) => ({ over: BEFORE + path }) },
};

type Way = keyof typeof WAYS;

/** Undefined for a comparison with another figure, which only a file can have. */
function wayOf({ of, minus, over }: Condition): Way | undefined {
  if (minus === undefined) return over === undefined ? 'value' : over === BEFORE + of ? 'ratio' : undefined;
  return minus === BEFORE + of && over === undefined ? 'change' : undefined;
}

const nameOf = (path: string) => titleOf(nameOfFigure(barePath(path)));

const WORDS = new Map([
  ['yes', true],
  ['no', false],
  ['true', true],
  ['false', false],
  ['none', null],
]);

const textOf = (value: Condition['value']) =>
  typeof value === 'boolean' ? (value ? 'Yes' : 'No') : String(value ?? 'None');

/** A new condition starts from the figure's value, so that it has its type. */
export function conditionOn(of: string, value: unknown): Condition {
  if (typeof value === 'boolean' || typeof value === 'string') return { of, is: '=', value };
  const rounded = typeof value === 'number' && !Number.isInteger(value) ? value.toPrecision(4) : value;
  return { of, is: of.startsWith(SETTING) ? '=' : '>=', value: Number(rounded) || 0 };
}

interface RowProps {
  name: string;
  condition: Condition;
  runs: Runs;
  onChange(condition?: Condition): void;
}

function Row({ name, condition, runs, onChange }: RowProps) {
  const { of, minus, over, is, value } = condition;
  const way = wayOf(condition);
  const prefix = of.startsWith(SETTING) ? SETTING : '';
  const found = valueAt(runs, of);
  const isNumber = typeof (found ?? value) === 'number';
  const relations = RELATIONS.filter((one) => one === is || (isNumber ? one !== 'has' : /^!?=$/.test(one)));
  const pick = (path: string) => {
    const picked = valueAt(runs, prefix + path);
    onChange(
      of && way && way !== 'value' && typeof picked === 'number'
        ? { of: prefix + path, ...WAYS[way].of(prefix + path), is, value }
        : conditionOn(prefix + path, picked),
    );
  };
  const read = (text: string) => {
    const word = WORDS.get(text.trim().toLowerCase());
    if (typeof (found ?? value) === 'string') return text.slice(0, LESSON_LIMITS.text);
    return word === undefined || /[<>]/.test(is) ? numberOf(text) : word;
  };
  return (
    <li className="condition">
      <FigurePicker
        label={`${prefix ? 'Setting' : 'Figure'} of ${name}`}
        result={prefix ? runs.config : runs.result}
        value={of.slice(prefix.length)}
        onChange={pick}
      />
      {!way && (
        <span className="muted">
          {[minus && `less ${nameOf(minus)}`, over && `over ${nameOf(over)}`].join(' ')}
        </span>
      )}
      {way && runs.before && isNumber && (
        <Menu
          label={`What counts in ${name}`}
          options={Object.entries(WAYS).map(([key, { label }]) => ({ value: key as Way, label }))}
          value={way}
          onChange={(other) => onChange({ of, ...WAYS[other].of(of), is, value })}
        />
      )}
      <Menu
        label={`Relation of ${name}`}
        options={relations.map((one) => ({ value: one, label: RELATION_NAMES[one] }))}
        value={is}
        onChange={(other) => onChange({ ...condition, is: other })}
      />
      <TextInput
        label={`Value of ${name}`}
        className="value"
        value={textOf(value)}
        onCommit={(text) => onChange({ ...condition, value: read(text) })}
      />
      <span className="found muted" data-good={holds(runs, condition)}>
        {holds(runs, condition) && <Icon name="good" />}
        {of && `It is ${measure(runs, condition).after}`}
      </span>
      <IconButton icon="close" label={`Remove ${name}`} onClick={() => onChange()} />
    </li>
  );
}

interface Props {
  /** Such as "answer 2". */
  owner: string;
  conditions: Condition[];
  runs: Runs;
  onChange(conditions: Condition[]): void;
}

/** All of them must hold. */
export function Conditions({ owner, conditions, runs, onChange }: Props) {
  const isFull = conditions.length >= LESSON_LIMITS.conditions;
  const add = (of: string) => onChange([...conditions, conditionOn(of, 0)]);
  return (
    <ul className="conditions">
      {conditions.map((condition, n) => (
        <Row
          key={n}
          name={`condition ${n + 1} of ${owner}`}
          {...{ condition, runs }}
          onChange={(changed) => onChange(changed ? conditions.with(n, changed) : conditions.toSpliced(n, 1))}
        />
      ))}
      <li className="row">
        <button className="button quiet" disabled={isFull} onClick={() => add('')}>
          <Icon name="plus" /> Condition on a figure
        </button>
        {!runs.before && (
          <button className="button quiet" disabled={isFull} onClick={() => add(SETTING)}>
            <Icon name="plus" /> Condition on a setting
          </button>
        )}
      </li>
    </ul>
  );
}
