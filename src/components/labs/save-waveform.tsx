import { saveWaveform } from '../../state/files';
import { Icon } from '../shell/icon';

export const SaveWaveform = () => (
  <button
    className="button quiet"
    onClick={saveWaveform}
    title="Save the transmitted samples as a SigMF archive, with a label on each field"
  >
    <Icon name="save" /> Export SigMF
  </button>
);
