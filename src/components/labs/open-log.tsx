import { chooseFile } from '../shell/choose-file';
import { Icon } from '../shell/icon';

export const OpenLog = () => (
  <div>
    <button
      className="button"
      onClick={() => chooseFile()}
      title="A DecaRanging accumulator log. You can also drop it on the page."
    >
      <Icon name="open" /> Open a log of measured CIRs
    </button>
  </div>
);
