import { useRef, useState } from 'react';
import type { Notation } from '../../../engine/bits/notation';
import { messageOf } from '../../../engine/core/input-error';
import type { Option } from '../../../engine/core/param';
import { pasteWord } from '../../../state/words';
import { Segmented } from '../../controls/choice';

const NOTATIONS: Option<Notation>[] = [
  { value: 'auto', label: 'Detect' },
  { value: 'bits', label: 'Bits' },
  { value: 'hex', label: 'Hex' },
];

/** The text stays as it was pasted, whether or not it can be read. */
export function PasteBox() {
  const box = useRef<HTMLTextAreaElement>(null);
  const [notation, setNotation] = useState<Notation>('auto');
  const [problem, setProblem] = useState<string>();

  const read = (as = notation) =>
    pasteWord(box.current?.value ?? '', as).then(
      () => setProblem(undefined),
      (thrown) => setProblem(messageOf(thrown)),
    );
  const choose = (chosen: Notation) => {
    setNotation(chosen);
    if (box.current?.value) void read(chosen);
  };

  return (
    <div className="paste">
      <label className="caption" htmlFor="paste">
        Paste bits or hex
      </label>
      <textarea
        id="paste"
        ref={box}
        className="mono"
        rows={5}
        spellCheck={false}
        data-typing="true"
        aria-invalid={problem !== undefined}
        placeholder={'1001 1001 0100 ...\n99 b2 f2 3b 6d 0c 00\n0x3f2b299 0x0031b4e'}
        onInput={({ nativeEvent }) =>
          nativeEvent.inputType === 'insertFromPaste' ? void read() : setProblem(undefined)
        }
        onKeyDown={(event) => {
          if (event.key !== 'Enter' || event.shiftKey) return;
          event.preventDefault();
          void read();
        }}
      />
      {problem && (
        <p className="problem" role="alert">
          {problem} The word is unchanged.
        </p>
      )}
      <Segmented label="Notation" options={NOTATIONS} value={notation} onChange={choose} />
      <button className="button" onClick={() => read()}>
        Decode
      </button>
      <p className="muted">
        Bits go B0 first, and hex octets in transmit order. A U-SIG can also be two 26-bit 0x words.
      </p>
    </div>
  );
}
