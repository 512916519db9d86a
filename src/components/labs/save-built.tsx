import { saveBuilt } from '../../state/exports';
import { Icon } from '../shell/icon';
import { PopMenu } from '../shell/pop-menu';

export const SaveWaveform = ({ about = 'the transmitted samples', patch = {} }) => (
  <PopMenu
    label={`Waveform: save ${about}`}
    items={() => [
      { label: 'SigMF, with a label on each field', act: () => saveBuilt('sigmf', patch) },
      { label: 'NumPy (.npy)', act: () => saveBuilt('npy', patch) },
      { label: 'MATLAB (.mat)', act: () => saveBuilt('mat', patch) },
    ]}
  >
    <Icon name="save" /> Waveform
  </PopMenu>
);

export const SaveFrames = ({ about }: { about: string }) => (
  <button className="button quiet" onClick={() => saveBuilt('pcapng')} title={`Save ${about} for Wireshark`}>
    <Icon name="save" /> pcapng
  </button>
);
