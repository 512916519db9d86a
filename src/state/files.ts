import type { ReadOptions } from '../engine/files/options';
import * as host from '../workers/host';
import { commit, lasting, patched } from './actions';
import { fileOf, placeOf, useStore, whileBusy, type DataFile } from './store';

type Opening = typeof import('./opening');

// The code that opens files loads with the first one.
export const openChosen: Opening['openChosen'] = (...args) =>
  whileBusy(import('./opening')).then((loaded) => loaded.openChosen(...args));

export const openFiles = (files: File[]) =>
  whileBusy(import('./opening')).then((loaded) => loaded.openFiles(files));

export const cancelOpening = host.cancel;

export const sketchesOf = host.sketch;

export const askAgain = ({ chosen, question }: DataFile) =>
  question ? useStore.setState({ asking: { chosen, question } }) : openChosen(chosen, 'ask');

/** Reads the open file again, with some other settings. */
export function readWith(read: ReadOptions): void {
  const file = fileOf(useStore.getState());
  if (file) void openChosen({ ...file.chosen, options: { ...file.chosen.options, ...read } });
}

export const dismissQuestion = () => useStore.setState({ asking: undefined });

export const closeFile = () => {
  const place = placeOf(useStore.getState());
  commit({ ...place, view: patched(lasting(place.view), { file: undefined }) });
};
