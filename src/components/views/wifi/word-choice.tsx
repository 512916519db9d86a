import type { Decoded } from '../../../engine/bits/format';
import { setView } from '../../../state/actions';
import { useViewValue } from '../../../state/selection';
import { Menu, Segmented } from '../../controls/choice';

const MAX_BUTTONS = 4;

/** The entry that the view names under `key`, by default the first with a wrong CRC or else the first U-SIG, and a control that picks another. */
export function useWordChoice<T extends { name: string; word: Decoded }>(
  key: string,
  label: string,
  words: T[],
) {
  const wanted = useViewValue(key);
  const chosen =
    words.find(({ name }) => name === wanted) ??
    words.find(({ word }) => word.values.crcOk === false) ??
    words.find(({ name }) => name.startsWith('U-SIG')) ??
    words[0];
  const Picker = words.length > MAX_BUTTONS ? Menu : Segmented;
  const options = words.map(({ name }) => ({ value: name, label: name }));
  const picker = (
    <Picker {...{ label, options }} value={chosen?.name} onChange={(name) => setView({ [key]: name })} />
  );
  return [chosen, picker] as const;
}
