import { parseConfig } from '../engine/core/config';
import { messageOf } from '../engine/core/input-error';
import type { Question } from '../engine/files/options';
import { partnerOf } from '../engine/files/pairs';
import { LAB_NAMES } from '../engine/lab-names';
import type { Chosen } from '../workers/open';
import * as host from '../workers/host';
import { commit, lasting, load, patched } from './actions';
import { labById } from './labs';
import { notify, placeOf, prepareLab, useStore, type DataFile } from './store';

/**
 * Opens a saved config, a bare config for the current lab, or data, for the current lab if that takes it.
 * `asked` is the question that its options answer, or says that they only pick what to ask about.
 */
export async function openChosen(chosen: Chosen, asked?: Question | 'ask'): Promise<void> {
  const question = asked === 'ask' ? undefined : asked;
  const { name } = chosen.file;
  if (useStore.getState().opening)
    return notify('error', `${name} was not opened, because another file is still being read.`);
  useStore.setState({ opening: { name, share: 0 }, notice: undefined, asking: undefined });
  try {
    const opened = await host.open(chosen, asked === 'ask', (share) =>
      useStore.setState((s) => (s.opening ? { opening: { name, share } } : s)),
    );
    if (opened.kind === 'question') return useStore.setState({ asking: { chosen, question: opened } });
    if (opened.kind === 'library') return (await import('./library')).importLibrary(opened);
    const current = labById(useStore.getState().lab);
    const taker = [current, ...LAB_NAMES].find(({ opens }) => opens === opened.kind) ?? current;
    const lab = 'lab' in opened ? opened.lab : taker.id;
    await prepareLab(lab);
    if ('config' in opened) return load(lab, opened.config);
    const place = placeOf(useStore.getState(), lab);
    const { kind } = opened;
    useStore.setState(({ files }) => ({ files: { ...files, [kind]: { name, kind, chosen, question } } }));
    // A link that was made with this file keeps its zoom and selection.
    if (place.view.file === name) return commit(place);
    // The filter and the frame of another capture would hide this one's.
    commit({
      lab,
      config: opened.kind === 'capture' ? labById(lab).config.default : place.config,
      view: { file: name },
    });
  } catch (thrown) {
    const reason = messageOf(thrown);
    if (thrown instanceof host.Cancelled) return;
    if (question) useStore.setState({ asking: { chosen, question, problem: reason } });
    else notify('error', reason.startsWith(name) ? reason : `${name} cannot be opened. ${reason}`);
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

export const askAgain = ({ chosen, question }: DataFile) =>
  useStore.setState({ asking: question && { chosen, question } });

export const dismissQuestion = () => useStore.setState({ asking: undefined });

export const closeFile = () => {
  const place = placeOf(useStore.getState());
  commit({ ...place, view: patched(lasting(place.view), { file: undefined }) });
};

/** Leaves the file for a config that builds what was found in it. Back returns to the file. */
export function buildAgain(config: object): void {
  const { lab, view } = placeOf(useStore.getState());
  commit({
    lab,
    config: parseConfig(labById(lab).config, config),
    view: patched(lasting(view), { file: undefined }),
  });
}
