import { saveBuilt } from '../../state/exports';
import { Icon } from '../shell/icon';
import { PopMenu, type MenuItem } from '../shell/pop-menu';

/** One waveform that a lab can export, and the config keys that pick it. */
export interface WaveformChoice {
  label: string;
  patch: object;
}

/** One chain or antenna, and all of them unless there is only one. `who` names the sender, where there are several. */
export function waveformChoices(
  who: string,
  state: 'clean' | 'as received',
  total?: number,
  chain = 1,
): WaveformChoice[] {
  const asReceived = state === 'as received';
  const noun = asReceived ? 'antenna' : 'chain';
  const choice = (what: string, allChains: boolean) => ({
    label: [who, what, state]
      .filter(Boolean)
      .join(', ')
      .replace(/^./, (letter) => letter.toUpperCase()),
    patch: { allChains, asReceived },
  });
  if (total === 1) return [choice(`one ${noun}`, false)];
  return [choice(`${noun} ${chain}`, false), choice(`all ${total ? `${total} ` : ''}${noun}s`, true)];
}

const FORMATS: MenuItem[] = [
  { label: 'SigMF, with a label on each field', act: () => saveBuilt('sigmf') },
  { label: 'NumPy (.npy)', act: () => saveBuilt('npy') },
  { label: 'MATLAB (.mat)', act: () => saveBuilt('mat') },
  { label: 'Signal generator (.wv)', act: () => saveBuilt('wv') },
  { label: 'Signal analyser (.iq.tar)', act: () => saveBuilt('iq.tar') },
];

const lineOf = ({ label, patch }: WaveformChoice): MenuItem => ({
  label,
  choices: {
    // It holds one chain, so not every line has it. The others line up behind it.
    ...(!('allChains' in patch && patch.allChains) && { '.wv': () => saveBuilt('wv', patch) }),
    '.iq.tar': () => saveBuilt('iq.tar', patch),
    SigMF: () => saveBuilt('sigmf', patch),
    NumPy: () => saveBuilt('npy', patch),
    MATLAB: () => saveBuilt('mat', patch),
  },
});

export const SaveWaveform = ({ variants }: { variants?: WaveformChoice[] }) => (
  <PopMenu
    label={`Waveform: save the ${variants ? '' : 'transmitted '}samples`}
    items={() => variants?.map(lineOf) ?? FORMATS}
  >
    <Icon name="save" /> Waveform
  </PopMenu>
);

export const SaveFrames = ({ about }: { about: string }) => (
  <button className="button quiet" onClick={() => saveBuilt('pcapng')} title={`Save ${about} for Wireshark`}>
    <Icon name="save" /> pcapng
  </button>
);
