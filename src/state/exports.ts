import { messageOf } from '../engine/core/input-error';
import { commandLine } from '../engine/files/command-line';
import { writeSavedConfig } from '../engine/files/version';
import type { ExportFormat } from '../workers/exports';
import { call, runnerOf } from '../workers/host';
import { openChosen } from './files';
import { labById } from './labs';
import { configOf, fileOf, notify, useStore, whileBusy } from './store';

export type { ExportFormat };

export function download(name: string, content: BlobPart, type = 'application/octet-stream'): void {
  const link = Object.assign(document.createElement('a'), {
    href: URL.createObjectURL(new Blob([content], { type })),
    download: name,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Keeps the page busy while a file is made, and says why if it cannot be. */
export const exporting = (work: () => Promise<void>) =>
  whileBusy(work()).catch((thrown) => notify('error', `Nothing was exported. ${messageOf(thrown)}`));

export function saveConfig(): void {
  const state = useStore.getState();
  download(`${state.lab}.ppdu.json`, writeSavedConfig(state.lab, configOf(state)), 'application/json');
}

function build(format: ExportFormat, patch: object) {
  const state = useStore.getState();
  const [runner, config] = [runnerOf(labById(state.lab)), { ...configOf(state), ...patch }];
  const file = fileOf(state);
  const base = file?.kind === 'iq' ? file.name.replace(/\.[^.]*$/, '') : state.lab;
  return call((api) => api.exportFile(runner, config, base, format, file?.kind));
}

/** A lab's waveform or frames. `patch` holds config keys that pick what is exported. */
export const saveBuilt = (format: ExportFormat, patch: object = {}) =>
  exporting(async () => {
    const { name, blob } = await build(format, patch);
    download(name, blob);
  });

/** Hands a lab's frames to the capture lab, as if they had been saved and opened. */
export const openFramesInCapture = () =>
  exporting(async () => {
    const { name, blob } = await build('pcapng', {});
    await openChosen({ file: new File([blob], name) });
  });

export function currentCommand(): string {
  const state = useStore.getState();
  const file = fileOf(state);
  return commandLine(
    labById(state.lab),
    configOf(state),
    file && { name: file.name, options: file.chosen.options ?? {} },
  );
}
