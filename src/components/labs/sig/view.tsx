import { CAPTURED_FORMATS } from '../../../engine/format-names';
import type { Decoded } from '../../../engine/bits/format';
import { hasError } from '../../../engine/core/finding';
import { count } from '../../../engine/core/words';
import type { run } from '../../../engine/sig/run';
import { editWord, flipBit } from '../../../state/words';
import { Figures, type Figure } from '../../views/panel';
import { Terms } from '../../views/terms';
import { WordPanel } from '../../views/word/word-panel';
import type { LabView, ViewProps } from '../lab-view';
import { SaveFrames } from '../save-built';
import { FieldEditor } from './field-editor';
import { PasteBox } from './paste-box';
import { Repairs } from './repairs';
import './sig.css';

type Props = ViewProps<typeof run>;

/** Where a damaged frame has led the decoder past it. */
const FCS = { label: 'FCS', bits: 32 };

const checksOf = (word: Decoded) => word.fields.filter((field) => field.role === 'check');
const wrongCheckOf = (word: Decoded) =>
  checksOf(word).find((check) => word.findings.some(({ path }) => path === check.path));

function figuresOf({ plot: { word, variants }, findings }: Props): Figure[] {
  const checks = checksOf(word);
  const check = checks.at(0);
  const isGood = !wrongCheckOf(word);
  const isDropped = hasError(findings);
  const figures: (Figure | undefined)[] = [
    {
      label: 'Variant',
      value: word.variant,
      note: variants.length > 1 ? 'Detected from the bits' : count(word.bits.length, 'bit'),
    },
    check && {
      label: check.label,
      value: isGood ? 'Correct' : 'Wrong',
      note: checks.length > 1 ? `Over ${checks.length} blocks` : `Over B0 to B${check.lsb - 1}`,
      tone: isGood ? 'good' : 'error',
    },
    {
      label: 'All checks',
      value: isDropped ? 'Failed' : 'Passed',
      note: count(findings.length, 'finding'),
      tone: isDropped ? 'error' : 'good',
    },
  ];
  return figures.filter((figure) => figure !== undefined);
}

function Main(props: Props) {
  const { word, flips } = props.plot;
  const variants = props.plot.variants.filter((variant) => variant.select);
  const check = wrongCheckOf(word);
  return (
    <>
      <Figures figures={figuresOf(props)} />
      {variants.length > 0 && (
        <div className="row" role="group" aria-label="Make it another variant">
          {variants.map(({ title, select = {} }) => (
            <button
              key={title}
              className="button"
              aria-pressed={title === word.variant}
              onClick={() => title === word.variant || editWord(word.bits, select)}
            >
              <span>
                <Terms text={title} />
              </span>
            </button>
          ))}
        </div>
      )}
      <WordPanel
        name="word"
        title="Bits"
        hint={`Click a bit to flip it.${word.words ? ` As words: ${word.words.join(' ')}` : ''}`}
        word={word}
        onFlip={(bit) => flipBit(word.bits, bit)}
        tools={
          <>
            {check && (
              <button className="button" onClick={() => editWord(word.bits, {})}>
                Recompute the {check.label}
              </button>
            )}
            {CAPTURED_FORMATS.includes(word.format) && <SaveFrames about="this word" />}
          </>
        }
      />
      {(check || flips.length > 0) && (
        <Repairs {...{ word, flips }} mendsAll={props.result.repairs.length > 0} check={check ?? FCS} />
      )}
      <FieldEditor word={word} />
    </>
  );
}

export const view: LabView<Props> = { Main, Extra: PasteBox };
