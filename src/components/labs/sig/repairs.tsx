import type { Decoded } from '../../../engine/bits/format';
import type { Flip } from '../../../engine/bits/repair';
import { count } from '../../../engine/core/words';
import { flipBit } from '../../../state/words';
import { Panel } from '../../views/panel';

interface Props {
  word: Decoded;
  flips: Flip[];
  /** Unset if several blocks are wrong, and the flips mend the first. */
  mendsAll: boolean;
  check: { label: string; bits: number };
}

function hintOf({ flips, mendsAll, check: { label, bits } }: Props): string {
  if (!flips.length) return `No one bit mends the ${label}, so more than one is wrong.`;
  const start = mendsAll ? '' : 'More than one block is wrong, and these are for the first. ';
  return flips.length === 1
    ? `${start}Only this one does, though more bits may be wrong.`
    : `${start}${bits > 1 ? `A ${bits}-bit ${label}` : 'A parity bit'} cannot tell which of these ${flips.length} was wrong, nor that only one was.`;
}

/** The single bits that would make a wrong check right. */
export function Repairs(props: Props) {
  const { word, flips, check } = props;
  return (
    <Panel title={`Bits that would mend the ${check.label}`}>
      <p className="footnote">{hintOf(props)}</p>
      {flips.length > 0 && (
        <ul className="repairs">
          {flips.map(({ bit, field, value, variant, problems }) => (
            <li key={bit}>
              <button className="button" onClick={() => flipBit(word.bits, bit)}>
                <b>Flip B{bit}</b>
                <span>
                  {field} {value && `→ ${value}`}
                </span>
                <small className={problems ? 'problem' : 'muted'}>
                  {variant && `Makes it ${variant}. `}
                  {problems ? `Leaves ${count(problems, 'problem')}` : 'Leaves no problem'}
                </small>
              </button>
            </li>
          ))}
        </ul>
      )}
    </Panel>
  );
}
