import { setView } from '../../../state/actions';
import { useViewValue } from '../../../state/selection';

type Foldable = 'devices' | 'airtime';

export const useIsFolded = (panel: Foldable) => useViewValue(panel) === 'hidden';

/** The panels about the whole capture fold away, to make room for those about one frame. */
export function FoldButton({ panel }: { panel: Foldable }) {
  const isFolded = useIsFolded(panel);
  return (
    <button
      className="button quiet"
      aria-expanded={!isFolded}
      onClick={() => setView({ [panel]: isFolded ? undefined : 'hidden' })}
    >
      {isFolded ? 'Show' : 'Hide'}
    </button>
  );
}
