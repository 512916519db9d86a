import { figureAt, figuresOf, nameOfFigure, textOfFigure, titleOf } from '../../engine/core/figures';
import { SearchPicker } from './search-picker';

interface Props {
  label: string;
  /** A lab's result, whose figures are listed with their values. */
  result: unknown;
  /** A dotted path. */
  value?: string;
  onChange(path: string): void;
}

/** Picks one figure of a result, by its name or its path. */
export function FigurePicker({ label, result, value, onChange }: Props) {
  const entries = (query: string) => {
    const figures = figuresOf(result);
    // The far entries of a long list are not listed, but their paths can be typed.
    const typed = figureAt(result, query);
    if (typed !== undefined && !figures.some(({ path }) => path === query))
      figures.push({ path: query, value: typed, ...nameOfFigure(query) });
    return figures.map((one) => ({
      path: one.path,
      title: one.label,
      note: textOfFigure(one.value, one.unit),
    }));
  };
  const title = value ? titleOf(nameOfFigure(value)) : '';
  return (
    <SearchPicker {...{ label, title, entries }} path={value} placeholder="Find a figure" onPick={onChange} />
  );
}
