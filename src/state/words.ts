import type { Values } from '../engine/bits/format';
import type { Notation } from '../engine/bits/notation';
import type { TracedFrame } from '../engine/mac/lab/frame-bits';
import type { SigConfig } from '../engine/sig/lab';
import type { DruConfig } from '../engine/wifi/labs/dru/params';
import { call } from '../workers/host';
import { commit, load, openLab, withLab } from './actions';
import { placeOf, useStore, whileBusy } from './store';

let queue: Promise<unknown> = Promise.resolve();

/** Replaces the workbench's word. Changes go one at a time, so each starts from the result of the last. */
function rewrite(compute: (config: SigConfig) => Promise<string>): Promise<void> {
  const place = () => placeOf(useStore.getState(), 'sig');
  const done = whileBusy(
    queue.then(async () => {
      const config = place().config as SigConfig;
      const input = await compute(config);
      const { lab } = useStore.getState();
      commit({ ...place(), config: { ...config, input } });
      // The user may have moved on while the worker was busy.
      openLab(lab);
    }),
  );
  queue = done.catch(() => undefined);
  return done;
}

/** `shownBits` stands in while the config holds something other than plain bits. */
const bitsIn = ({ input }: SigConfig, shownBits: string) => (/^[01]+$/.test(input) ? input : shownBits);

export const pasteWord = (text: string, notation: Notation) =>
  rewrite(({ format }) => call((api) => api.readWord(format, text, notation)));

export const editWord = (shownBits: string, changes: Values) =>
  rewrite((config) => call((api) => api.editWord(config.format, bitsIn(config, shownBits), changes)));

export const flipBit = (shownBits: string, bit: number) =>
  rewrite(async (config) => {
    const bits = bitsIn(config, shownBits);
    return `${bits.slice(0, bit)}${1 - Number(bits[bit])}${bits.slice(bit + 1)}`;
  });

export const openInWorkbench = (format: string, input: string) =>
  withLab('sig', () => load('sig', { format, input }));

/** Gives the DRU lab the allocation of a Trigger frame. */
export async function pasteTrigger(text: string): Promise<void> {
  if (!text.trim()) return;
  const config = useStore.getState().configs.dru as DruConfig;
  load('dru', { ...config, ...(await whileBusy(call((api) => api.allocationOf(text, config)))) });
}

export const macFrameBits = (frame: TracedFrame) => whileBusy(call((api) => api.frameBits(frame)));
