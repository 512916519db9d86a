import { saveWaveform } from '../../state/files';
import { Icon } from '../shell/icon';

export const SaveWaveform = ({ about = 'the transmitted samples', patch = {} }) => (
  <button
    className="button quiet"
    onClick={() => saveWaveform(patch)}
    title={`Save ${about} as a SigMF archive, with a label on each field`}
  >
    <Icon name="save" /> Export SigMF
  </button>
);
