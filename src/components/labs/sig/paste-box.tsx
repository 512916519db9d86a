import { useState } from 'react';
import type { Notation } from '../../../engine/bits/notation';
import { messageOf } from '../../../engine/core/input-error';
import type { Config, Option } from '../../../engine/core/param';
import { configOf, useStore } from '../../../state/store';
import { pasteWord } from '../../../state/words';
import { Segmented } from '../../controls/choice';

const NOTATIONS: Option<Notation>[] = [
  { value: 'auto', label: 'Detect' },
  { value: 'bits', label: 'Bits' },
  { value: 'hex', label: 'Hex' },
];

interface Entry {
  text: string;
  /** Set once the text is read: the config that it gave. */
  gave?: Config;
  /** Why it could not be read, and under which config. */
  problem?: { message: string; under: Config };
}

/** Text that cannot be read stays to be mended. Text that was read stays until the word changes. */
export function PasteBox() {
  const config = useStore(configOf);
  const [notation, setNotation] = useState<Notation>('auto');
  const [entry, setEntry] = useState<Entry>({ text: '' });
  const text = entry.gave && entry.gave !== config ? '' : entry.text;
  const problem = entry.problem?.under === config ? entry.problem.message : undefined;

  const isUSig = String(config.format).startsWith('u-sig');

  const read = (given: string, as = notation) =>
    pasteWord(given, as).then(
      () => setEntry({ text: given, gave: configOf(useStore.getState()) }),
      (thrown) => setEntry({ text: given, problem: { message: messageOf(thrown), under: config } }),
    );
  const choose = (chosen: Notation) => {
    setNotation(chosen);
    if (text) void read(text, chosen);
  };

  return (
    <div className="paste">
      <label className="caption" htmlFor="paste">
        Paste bits or hex
      </label>
      <textarea
        id="paste"
        className="mono"
        rows={5}
        spellCheck={false}
        data-typing={text !== '' && !entry.gave}
        aria-invalid={problem !== undefined}
        placeholder={`1001 1001 0100 ...\n99 b2 ${isUSig ? 'f2 3b 6d 0c 00\n0x3f2b299 0x0031b4e' : '...'}`}
        value={text}
        // A paste takes the place of a word that was already read.
        onPaste={({ currentTarget }) => entry.gave && currentTarget.select()}
        onChange={({ target, nativeEvent }) => {
          setEntry({ text: target.value });
          if ((nativeEvent as InputEvent).inputType === 'insertFromPaste') void read(target.value);
        }}
        onKeyDown={(event) => {
          if (event.key !== 'Enter' || event.shiftKey) return;
          event.preventDefault();
          void read(text);
        }}
      />
      {problem && (
        <p className="problem" role="alert">
          {problem} The word is unchanged.
        </p>
      )}
      <Segmented label="Notation" options={NOTATIONS} value={notation} onChange={choose} />
      <button className="button" onClick={() => read(text)}>
        Decode
      </button>
      <p className="muted">
        Bits go B0 first, and hex octets in transmit order.
        {isUSig && ' A U-SIG can also be two 26-bit 0x words.'}
      </p>
    </div>
  );
}
