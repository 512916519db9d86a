import { useState, type SyntheticEvent } from 'react';
import { messageOf } from '../../engine/core/input-error';
import { count } from '../../engine/core/words';
import {
  CHOICES,
  parseCount,
  parseRate,
  parseTapNs,
  RAW_DATATYPES,
  type Question,
  type ReadOptions,
} from '../../engine/files/options';
import { dismissQuestion, openChosen } from '../../state/files';
import type { Asking } from '../../state/store';
import { Dialog } from './dialog';

type Answers = Partial<Record<keyof ReadOptions, string>>;

const LABELS: Record<keyof ReadOptions, string> = {
  variable: 'Variable',
  as: 'It holds',
  rateHz: 'Sample rate (MS/s)',
  datatype: 'Sample type',
  headerBytes: 'Bytes before the samples',
  channels: 'Channels',
  swapIq: 'Order',
  layout: 'Layout',
  values: 'Values',
  skip: 'Leading columns of metadata',
  drop: 'Trailing columns of metadata',
  tapNs: 'Tap spacing (ns)',
  sign: 'Values from 32768 up',
  taps: 'Taps of one CIR',
  sampleBits: 'Bits of a word',
  phase: 'Unit of the phase',
  carrierHz: 'Carrier (MHz)',
  frameRateHz: 'CIRs a second',
  firstRangeM: 'Range of the first tap (m)',
};

const answersOf = ({ rateHz, ...options }: ReadOptions): Answers =>
  Object.fromEntries(
    Object.entries({ ...options, rateHz: rateHz && rateHz / 1e6 }).flatMap(([key, value]) =>
      value === undefined ? [] : [[key, String(value)]],
    ),
  );

function keysToAsk({ guess, table, variables }: Question, answers: Answers): (keyof ReadOptions)[] {
  if (guess.as === 'frames') return ['as'];
  const isRaw = 'datatype' in guess;
  const own: (keyof ReadOptions | false | undefined)[] =
    answers.as === 'cir'
      ? ['layout', !table?.isComplex && 'values', 'skip', 'drop', 'tapNs', guess.sign && 'sign', 'taps']
      : [
          'rateHz',
          isRaw && 'datatype',
          isRaw && 'headerBytes',
          isRaw && 'channels',
          'swapIq',
          table?.columns === 1 && !table.isComplex && 'values',
        ];
  return [variables && 'variable', table && 'as', ...own].filter(Boolean) as (keyof ReadOptions)[];
}

function optionsOf(answers: Answers, keys: (keyof ReadOptions)[]): ReadOptions {
  const parsers: Partial<Record<keyof ReadOptions, (text: string) => unknown>> = {
    rateHz: (text) => parseRate(text, 1e6),
    tapNs: parseTapNs,
    headerBytes: (text) => parseCount('The number of bytes', text.trim() || '0') || undefined,
    channels: (text) => (text.trim() === '1' ? undefined : parseCount('The number of channels', text)),
    swapIq: (text) => text === 'true',
    skip: (text) => parseCount('The number of columns', text),
    drop: (text) => parseCount('The number of columns', text.trim() || '0'),
    taps: (text) => (text.trim() ? parseCount('The number of taps', text) : undefined),
  };
  return Object.fromEntries(keys.map((key) => [key, (parsers[key] ?? String)(answers[key] ?? '')]));
}

function Preview({
  table: { rows, columns, head, cells },
  skip,
  drop,
}: {
  table: NonNullable<Question['table']>;
  skip: number;
  drop: number;
}) {
  const names = head ?? cells[0].map((_, n) => n + 1);
  return (
    <>
      <div className="scrolls preview" role="group" aria-label="The first rows and columns" tabIndex={0}>
        <table className="table mono">
          <thead>
            <tr>
              {names.map((name, n) => (
                <th key={n} className="amount" data-skipped={n < skip || n >= columns - drop}>
                  {name || n + 1}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {cells.map((row, r) => (
              <tr key={r}>
                {row.map((cell, n) => (
                  <td key={n} className="amount" data-skipped={n < skip || n >= columns - drop}>
                    {cell}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p className="muted">
        The top left of {count(rows, 'row')} and {count(columns, 'column')}. What the file leaves open is
        filled in with a guess, so check it.
      </p>
    </>
  );
}

/** Asks what a file does not say about itself. */
export default function FileQuestion({ asking: { chosen, question, problem: refusal } }: { asking: Asking }) {
  const [answers, setAnswers] = useState(() =>
    answersOf({ drop: 0, swapIq: false, ...question.guess, ...chosen.options }),
  );
  const [problem, setProblem] = useState(refusal ?? question.problem);
  const { table, variables = {}, open, notes = [] } = question;
  const keys = keysToAsk(question, answers);
  const isHex = question.guess.as === 'frames';
  const menus: Partial<Record<keyof ReadOptions, Record<string, string>>> = {
    ...CHOICES,
    as: Object.fromEntries(Object.entries(CHOICES.as).filter(([kind]) => kind !== 'frames')),
    swapIq: { false: 'I, then Q', true: 'Q, then I' },
    values: Object.fromEntries(Object.entries(CHOICES.values).filter(([value]) => value !== 'complex')),
    datatype: Object.fromEntries(RAW_DATATYPES.map((type) => [type, type])),
    variable: Object.fromEntries(
      Object.entries(variables).map(([name, shape]) => [name, `${name} (${shape})`]),
    ),
  };
  const answer = (key: keyof ReadOptions, text: string) =>
    // Another variable has another preview, and other guesses.
    key === 'variable'
      ? openChosen({ ...chosen, options: { variable: text } }, 'ask')
      : setAnswers({ ...answers, [key]: text });
  const submit = (event: SyntheticEvent) => {
    event.preventDefault();
    try {
      void openChosen({ ...chosen, options: optionsOf(answers, keys) }, question);
    } catch (thrown) {
      setProblem(messageOf(thrown));
    }
  };
  return (
    <Dialog title={`How is ${chosen.file.name} to be read?`} onClose={dismissQuestion}>
      <form onSubmit={submit}>
        {notes.map((note) => (
          <p key={note}>{note}</p>
        ))}
        {table && (
          <Preview
            table={table}
            skip={answers.as === 'cir' ? Number(answers.skip) : 0}
            drop={answers.as === 'cir' ? Number(answers.drop) : 0}
          />
        )}
        <div className="answers">
          {(isHex ? [] : keys).map((key) => {
            const control = {
              value: answers[key] ?? '',
              'aria-label': LABELS[key],
              'data-first': key === (answers.as === 'cir' ? 'tapNs' : 'rateHz') || undefined,
              onChange: ({ target }: { target: { value: string } }) => answer(key, target.value),
            };
            return (
              <label key={key}>
                <span>
                  {LABELS[key]}{' '}
                  {open.includes(key) && (key !== 'rateHz' || question.guess.rateHz) && (
                    <span className="tag assumed">a guess</span>
                  )}
                </span>
                {menus[key] ? (
                  <select {...control}>
                    {Object.entries(menus[key]).map(([value, label]) => (
                      <option key={value} value={value}>
                        {label}
                      </option>
                    ))}
                  </select>
                ) : (
                  <input {...control} placeholder={key === 'taps' ? 'All of a row or column' : undefined} />
                )}
              </label>
            );
          })}
        </div>
        {problem && (
          <p className="problem" role="alert">
            {problem}
          </p>
        )}
        <div className="row buttons">
          <button className="button" type="button" onClick={dismissQuestion}>
            Cancel
          </button>
          <button className="button primary">{isHex ? 'Read it as frames anyway' : 'Read it'}</button>
        </div>
      </form>
    </Dialog>
  );
}
