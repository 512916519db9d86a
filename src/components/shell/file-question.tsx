import { useState, type SyntheticEvent } from 'react';
import { messageOf, unlessRefused } from '../../engine/core/input-error';
import { count } from '../../engine/core/words';
import type { Question, ReadOptions } from '../../engine/files/options';
import { dismissQuestion, openChosen } from '../../state/files';
import { useStore, type Asking } from '../../state/store';
import { Dialog } from './dialog';
import { answersOf, completed, keysToAsk, LABELS, menusOf, optionsOf, placeholderOf } from './file-answers';
import { Sketches } from './file-sketches';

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
  const [given, setAnswers] = useState(() =>
    answersOf({ drop: 0, swapIq: false, ...question.guess, ...chosen.options }),
  );
  const [problem, setProblem] = useState(refusal ?? question.problem);
  const isForRadar = useStore(({ lab }) => lab === 'uwb-room');
  const { table, open, notes = [] } = question;
  const answers = completed(given);
  const keys = keysToAsk(question, answers, isForRadar);
  const isHex = question.guess.as === 'frames';
  const menus = menusOf(question, answers);
  const hasReadings = answers.as === 'cir' && keys.includes('tapNs');
  const asksRadar = answers.as === 'cir' && (open.includes('carrierHz') || open.includes('frameRateHz'));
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
        {hasReadings && (
          <Sketches
            chosen={chosen}
            options={unlessRefused(() => optionsOf(answers, keys))}
            onPick={(read) => setAnswers({ ...answers, ...answersOf(read) })}
          />
        )}
        {asksRadar && (
          <p>
            Speeds and breathing rates follow from the carrier and the CIRs a second, and the file does not
            give both.
          </p>
        )}
        <div className="answers">
          {(isHex ? [] : keys).map((key) => {
            const control = {
              value: answers[key] ?? '',
              'aria-label': LABELS[key],
              'data-first':
                key === (hasReadings ? 'tapNs' : answers.as === 'cir' ? 'carrierHz' : 'rateHz') || undefined,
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
                  <input {...control} placeholder={placeholderOf(key, question)} />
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
