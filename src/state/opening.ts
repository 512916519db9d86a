import { messageOf } from '../engine/core/input-error';
import { MAX_META_CHARACTERS } from '../engine/files/limits';
import type { Question } from '../engine/files/options';
import { datasetOf, partnerOf } from '../engine/files/pairs';
import { LAB_NAMES } from '../engine/lab-names';
import * as host from '../workers/host';
import type { Chosen } from '../workers/open';
import { commit, load, patched } from './actions';
import type { View } from './address';
import { labById } from './labs';
import { notify, placeOf, prepareLab, useStore, type DataFile } from './store';

/** A lesson goes on while the student tries a file in it. */
const takingOf = ({ lesson, step, answer }: View) => patched({}, { lesson, step, answer });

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
    // Whoever has answered once may leave the carrier and the frame rate open.
    const asks = {
      mustAsk: asked === 'ask',
      isForRadar: !question && useStore.getState().lab === 'uwb-room',
    };
    const opened = await host.open(chosen, asks, (share) =>
      useStore.setState((s) => (s.opening ? { opening: { name, share } } : s)),
    );
    if (opened.kind === 'question') return useStore.setState({ asking: { chosen, question: opened } });
    if (opened.kind === 'library') return (await import('./library')).importLibrary(opened);
    if (opened.kind === 'lesson') return await (await import('./lessons')).takeLesson(opened.lesson);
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
      view: { ...takingOf(place.view), file: name },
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

/** Reads a file again that another of its kind took the place of. It goes nowhere. */
export async function reopen(file: DataFile): Promise<void> {
  try {
    await host.open(file.chosen, {}, () => undefined);
    useStore.setState(({ files }) => ({ files: { ...files, [file.kind]: file } }));
  } catch (thrown) {
    notify('error', `${file.name} cannot be opened again. ${messageOf(thrown)}`);
  }
}

/** Half of a SigMF recording that came alone. */
let lonely: File | undefined;

const isMeta = (file?: File) => /\.sigmf-meta$/i.test(file?.name ?? '');

/** The name of the samples that belong to some metadata. The worker says what is wrong with any that cannot be read. */
async function dataNameOf(meta: File): Promise<string | undefined> {
  const text = await meta
    .slice(0, MAX_META_CHARACTERS)
    .text()
    .catch(() => '');
  if (/"core:metadata_only"\s*:\s*true/.test(text)) return undefined;
  try {
    return datasetOf(JSON.parse(/"core:dataset"\s*:\s*("(?:[^"\\]|\\.)+")/.exec(text)?.[1] ?? ''));
  } catch {
    return partnerOf(meta.name);
  }
}

/** Opens the first of the files. The halves of a SigMF recording may come together, or one after the other. */
export async function openFiles(files: File[]): Promise<void> {
  const [file] = files;
  const all = lonely ? [...files, lonely] : files;
  lonely = undefined;
  for (const meta of all.filter(isMeta)) {
    const wanted = await dataNameOf(meta);
    const partner =
      all.find(({ name }) => name === wanted) ?? all.find(({ name }) => name === partnerOf(meta.name));
    if (partner && [meta, partner].includes(file)) return openChosen({ file: meta, partner });
  }
  const wanted = isMeta(file) ? await dataNameOf(file) : partnerOf(file.name);
  if (!wanted) return openChosen({ file });
  lonely = file;
  notify(
    'error',
    `${file.name} is half of a SigMF recording. Now open ${wanted} too, or choose both at once.`,
  );
}
