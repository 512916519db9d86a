import { messageOf } from '../engine/core/input-error';
import { partnerOf } from '../engine/files/pairs';
import { writeSavedConfig } from '../engine/files/version';
import { LAB_NAMES } from '../engine/lab-names';
import type { Chosen } from '../workers/engine.worker';
import * as host from '../workers/host';
import { commit, load } from './actions';
import { labById } from './labs';
import { configOf, notify, placeOf, prepareLab, useStore } from './store';

/** Opens a saved config, a bare config for the current lab, or data, for the current lab if that takes it. */
export async function openChosen(chosen: Chosen): Promise<void> {
  const { name } = chosen.file;
  if (useStore.getState().opening)
    return notify('error', `${name} was not opened, because another file is still being read.`);
  useStore.setState({ opening: { name, share: 0 }, notice: undefined, asking: undefined });
  try {
    const opened = await host.open(chosen, (share) =>
      useStore.setState((s) => (s.opening ? { opening: { name, share } } : s)),
    );
    if (opened.kind === 'needs-rate')
      return useStore.setState({ asking: { ...chosen, datatype: opened.datatype } });
    const current = labById(useStore.getState().lab);
    const taker = [current, ...LAB_NAMES].find(({ opens }) => opens === opened.kind) ?? current;
    const lab = 'lab' in opened ? opened.lab : taker.id;
    await prepareLab(lab);
    if ('config' in opened) return load(lab, opened.config);
    const place = placeOf(useStore.getState(), lab);
    useStore.setState({ file: { name, kind: opened.kind, chosen } });
    // A link that was made with this file keeps its zoom and selection.
    commit({ ...place, view: place.view.file === name ? place.view : { file: name } });
  } catch (thrown) {
    const reason = messageOf(thrown);
    if (!(thrown instanceof host.Cancelled))
      notify('error', reason.startsWith(name) ? reason : `${name} cannot be opened. ${reason}`);
  } finally {
    useStore.setState({ opening: undefined });
  }
}

/** Half of a SigMF pair that came alone. */
let lonely: File | undefined;

/** Opens the first of the files. The halves of a SigMF pair may come together, or one after the other. */
export async function openFiles([file, ...others]: File[]): Promise<void> {
  const wanted = partnerOf(file.name);
  const partner = [...others, lonely].find((other) => wanted && other?.name === wanted);
  lonely = wanted && !partner ? file : undefined;
  if (lonely)
    return notify(
      'error',
      `${file.name} is half of a SigMF recording. Now open ${wanted} too, or choose both at once.`,
    );
  return openChosen(
    partner && /data$/i.test(file.name) ? { file: partner, partner: file } : { file, partner },
  );
}

export const cancelOpening = host.cancel;

export const askForRate = (asking?: Chosen) => useStore.setState({ asking });

export const closeFile = () => commit({ ...placeOf(useStore.getState()), view: {} });

function download(name: string, content: BlobPart, type: string): void {
  const link = Object.assign(document.createElement('a'), {
    href: URL.createObjectURL(new Blob([content], { type })),
    download: name,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function saveConfig(): void {
  const state = useStore.getState();
  download(`${state.lab}.ppdu.json`, writeSavedConfig(state.lab, configOf(state)), 'application/json');
}

/** `patch` holds config keys that pick what is exported. */
export async function saveWaveform(patch: object): Promise<void> {
  const state = useStore.getState();
  try {
    const archive = await host.exportWaveform(labById(state.lab), { ...configOf(state), ...patch });
    download(`${state.lab}.sigmf`, archive as BlobPart, 'application/octet-stream');
  } catch (thrown) {
    notify('error', `The waveform cannot be exported. ${messageOf(thrown)}`);
  }
}
