import { useId, useState, type KeyboardEvent } from 'react';
import { InputError, messageOf, quote } from '../../engine/core/input-error';

interface Props {
  label: string;
  value: string;
  className?: string;
  placeholder?: string;
  /** Enter then starts a new line. */
  multiline?: boolean;
  /** If it throws, the text stays for the user to mend, with the message under it. */
  onCommit(text: string): unknown;
  /** For the up and down keys, with the number in the box. */
  onStep?(from: number, direction: 1 | -1): unknown;
}

/** Reads a number as people type it, with a decimal comma or a typographic minus too. */
export function numberOf(text: string): number {
  const plain = text
    .trim()
    .replace('−', '-')
    .replace(/,(?!\d{3}$)/, '.');
  if (plain === '' || !Number.isFinite(Number(plain)))
    throw new InputError(`${quote(text)} is not a number.`);
  return Number(plain);
}

/** Takes its text on Enter or when it loses the focus. Escape puts the value back. */
export function TextInput({ label, value, className, placeholder, multiline, onCommit, onStep }: Props) {
  const [typed, setTyped] = useState<{ text: string; over: string; problem?: string }>();
  // A change from elsewhere replaces what was typed.
  const draft = typed?.over === value ? typed : undefined;
  const problemId = useId();
  const Box = multiline ? 'textarea' : 'input';

  const attempt = async (action: () => unknown) => {
    try {
      await action();
      setTyped(undefined);
    } catch (thrown) {
      setTyped({ text: draft?.text ?? value, over: value, problem: messageOf(thrown) });
    }
  };
  const commit = () => draft && !draft.problem && void attempt(() => onCommit(draft.text));
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key === 'Enter' && !multiline) commit();
    if (event.key === 'Escape') setTyped(undefined);
    if (!onStep || (event.key !== 'ArrowUp' && event.key !== 'ArrowDown')) return;
    event.preventDefault();
    void attempt(() => onStep(numberOf(draft?.text ?? value), event.key === 'ArrowUp' ? 1 : -1));
  };

  return (
    <>
      <Box
        className={className}
        placeholder={placeholder}
        aria-label={label}
        aria-invalid={draft?.problem !== undefined}
        aria-describedby={draft?.problem && problemId}
        data-typing={draft !== undefined}
        spellCheck={false}
        value={draft?.text ?? value}
        onChange={({ target }) => setTyped({ text: target.value, over: value })}
        onBlur={commit}
        onKeyDown={onKeyDown}
      />
      {draft?.problem && (
        <p className="problem" role="alert" id={problemId}>
          {draft.problem}
        </p>
      )}
    </>
  );
}
