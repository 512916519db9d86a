import { useState, type SyntheticEvent } from 'react';
import { messageOf } from '../../engine/core/input-error';
import { parseRate, RAW_DATATYPES } from '../../engine/files/iq/options';
import { askForRate, openChosen } from '../../state/files';
import type { State } from '../../state/store';
import { Menu } from '../controls/choice';

/** Asks what a file of samples does not say. */
export function RateQuestion({ chosen }: { chosen: NonNullable<State['asking']> }) {
  const [text, setText] = useState(chosen.rateHz ? String(chosen.rateHz / 1e6) : '');
  const [datatype, setDatatype] = useState(chosen.datatype);
  const [problem, setProblem] = useState<string>();
  const submit = (event: SyntheticEvent) => {
    event.preventDefault();
    try {
      void openChosen({ ...chosen, rateHz: parseRate(text, 1e6), datatype });
    } catch (thrown) {
      setProblem(messageOf(thrown));
    }
  };
  return (
    <form
      className="bar question"
      aria-label="Sample rate of the recording"
      onSubmit={submit}
      onKeyDown={({ key }) => key === 'Escape' && askForRate()}
    >
      <span>
        What is the sample rate of <b>{chosen.file.name}</b>?
      </span>
      <div className="row">
        <input
          aria-label="Sample rate"
          aria-invalid={problem !== undefined}
          autoFocus
          size={8}
          value={text}
          onChange={({ target }) => setText(target.value)}
        />
        MS/s
        {datatype && (
          <Menu
            label="Sample type"
            options={RAW_DATATYPES.map((value) => ({ value, label: value }))}
            value={datatype}
            onChange={setDatatype}
          />
        )}
        <button className="button">Read it</button>
        <button className="button" type="button" onClick={() => askForRate()}>
          Cancel
        </button>
      </div>
      {problem && (
        <p className="problem" role="alert">
          {problem}
        </p>
      )}
    </form>
  );
}
