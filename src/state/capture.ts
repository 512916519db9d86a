import { InputError, messageOf } from '../engine/core/input-error';
import { count } from '../engine/core/words';
import type { OpenedFile } from '../engine/core/lab';
import type { CaptureConfig } from '../engine/wifi/labs/capture/lab';
import type { ArgumentsOf, Queries } from '../workers/captures';
import { askCapture } from '../workers/host';
import { change } from './actions';
import { download, exporting } from './exports';
import { fileOf, notify, useStore, whileBusy } from './store';

const fileKind = () => fileOf(useStore.getState())?.kind;

const ask = <Name extends keyof Queries>(
  name: Name,
  kind: OpenedFile['kind'] | undefined,
  ...args: ArgumentsOf<Name>
) => askCapture(name, kind, args) as ReturnType<Queries[Name]>;

/** The list of a capture stays in the worker, which gives the lines that are in view. */
export const frameRows = (filter: string, first: number, count: number) =>
  whileBusy(ask('rows', fileKind(), filter, first, count));

export const captureTimeline = (...args: ArgumentsOf<'timeline'>) =>
  whileBusy(ask('timeline', fileKind(), ...args));

export const saveFrameList = (filter: string, format: 'csv' | 'json') =>
  exporting(async () => download(`frames.${format}`, await ask('list', fileKind(), filter, format)));

/** Gives an entry of the config the open capture's frames as its payload: the first that pass its filter. */
export async function sendCapturedFrames(entry: string): Promise<void> {
  const { files, configs, lab } = useStore.getState();
  if (!files.capture)
    return notify('error', 'No capture is open. Open a pcap or pcapng file, and come back.');
  const { name } = files.capture;
  try {
    const lines = await whileBusy(ask('hex', 'capture', configs.capture as CaptureConfig));
    if (!lines.length) throw new InputError('No sound 802.11 frame passes its filter.');
    if (useStore.getState().lab !== lab) return;
    change({ [`${entry}.payload`]: 'frames', [`${entry}.content`]: lines.join('\n') });
    notify('info', `It sends ${count(lines.length, 'frame')} of ${name}.`);
  } catch (thrown) {
    notify('error', `No frames were taken from ${name}. ${messageOf(thrown)}`);
  }
}
