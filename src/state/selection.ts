import { setView } from './actions';
import { useStore, viewOf } from './store';

/**
 * One thing is selected at a time, and every view that shows it lights it up.
 * `owner` says what kind of thing it is: `key` for a config path, `span` in a timeline, or a word's name for its field.
 */
export const select = (owner: string, id: string | number) => setView({ selected: `${owner}:${id}` });

export const clearSelection = () => setView({ selected: undefined });

export const useSelected = (owner: string) =>
  useStore((state) => {
    const { selected = '' } = viewOf(state);
    return selected.startsWith(`${owner}:`) ? selected.slice(owner.length + 1) : undefined;
  });

/** The position of the selected entry of a config list. */
export function useSelectedItem(listPath: string): number | undefined {
  const path = useSelected('key');
  return path?.startsWith(`${listPath}.`) ? parseInt(path.slice(listPath.length + 1)) : undefined;
}

export const useViewValue = (key: string): string | undefined => useStore((state) => viewOf(state)[key]);

/** A position among `count` things that the view keeps; the first if it holds none of them. */
export function useViewIndex(key: string, count: number): number {
  const index = Number(useViewValue(key));
  return Number.isInteger(index) && index >= 0 && index < count ? index : 0;
}
