import { call } from '../workers/host';
import { download, exporting } from './exports';
import { fileOf, useStore, whileBusy } from './store';

const fileKind = () => fileOf(useStore.getState())?.kind;

/** The list of a capture stays in the worker, which gives the lines that are in view. */
export const frameRows = (filter: string, first: number, count: number) =>
  whileBusy(call((api) => api.frameRows(filter, first, count, fileKind())));

export const saveFrameList = (filter: string, format: 'csv' | 'json') =>
  exporting(async () =>
    download(`frames.${format}`, await call((api) => api.frameList(filter, format, fileKind()))),
  );
