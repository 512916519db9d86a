import { useViewValue } from '../../state/selection';
import { Icon } from '../shell/icon';
import { SWEEP_COMMANDS } from './commands';

/** Opens and closes the sweep of the current lab. */
export function SweepButton() {
  const { label, act } = SWEEP_COMMANDS.sweep;
  return (
    <button className="button" aria-pressed={useViewValue('sweep') !== undefined} onClick={act} title={label}>
      <Icon name="sweep" /> <span>Sweep</span>
    </button>
  );
}
