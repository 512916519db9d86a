import { hasError } from '../../../engine/core/finding';
import { count } from '../../../engine/core/words';
import { formatById } from '../../../engine/formats';
import type { run } from '../../../engine/sig/run';
import { editWord, flipBit } from '../../../state/words';
import { Figures, type Figure } from '../../views/panel';
import { Terms } from '../../views/terms';
import { WordPanel } from '../../views/word/word-panel';
import type { LabView, ViewProps } from '../lab-view';
import { FieldEditor } from './field-editor';
import { PasteBox } from './paste-box';
import './sig.css';

type Props = ViewProps<typeof run>;

function figuresOf({ plot: { word }, findings }: Props): Figure[] {
  const check = word.fields.find((field) => field.role === 'check');
  const isGood = !findings.some(({ path }) => path === check?.path);
  const isDropped = hasError(findings);
  const figures: (Figure | undefined)[] = [
    {
      label: 'Variant',
      value: word.variant,
      note:
        formatById(word.format).variants.length > 1
          ? 'Detected from the bits'
          : count(word.bits.length, 'bit'),
    },
    check && {
      label: check.label,
      value: isGood ? 'Correct' : 'Wrong',
      note: `Over B0 to B${check.lsb - 1}`,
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
  const { word } = props.plot;
  const variants = formatById(word.format).variants.filter((variant) => variant.select);
  const check = word.fields.find((field) => field.role === 'check');
  const needsRepair = props.findings.some(({ path }) => path === check?.path);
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
          needsRepair && (
            <button className="button" onClick={() => editWord(word.bits, {})}>
              Recompute the {check?.label}
            </button>
          )
        }
      />
      <FieldEditor word={word} />
    </>
  );
}

export const view: LabView<Props> = { Main, Extra: PasteBox };
