import { expose, transfer } from 'comlink';
import { bitsOf, bitText } from '../engine/bits/bits';
import { edit } from '../engine/bits/encode';
import type { Values } from '../engine/bits/format';
import { parseInput } from '../engine/bits/input';
import type { Notation } from '../engine/bits/notation';
import { parseConfig } from '../engine/core/config';
import { InputError } from '../engine/core/input-error';
import type { OpenedFile } from '../engine/core/lab';
import type { Config } from '../engine/core/param';
import { openFile } from '../engine/files/open';
import { formatById } from '../engine/formats';
import { labById } from '../engine/labs';
import { buffersIn } from './buffers';
import { readWithProgress } from './read-file';

let file: OpenedFile | undefined;

const api = {
  async run(labId: string, config: Config, withFile: boolean) {
    const lab = labById(labId);
    if (withFile && !file) throw new InputError('The opened file can no longer be read. Open it again.');
    const outcome = (await lab.load()).run(parseConfig(lab.config, config), {
      file: withFile ? file : undefined,
    });
    return transfer(outcome, buffersIn(outcome.plot));
  },

  /** A config comes back whole. Data stays here, and only its kind comes back. */
  async open(chosen: File, onProgress?: (share: number) => void) {
    const opened = openFile(chosen.name, await readWithProgress(chosen, onProgress));
    if (opened.kind === 'config' || opened.kind === 'bare-config') return opened;
    file = opened;
    return { kind: opened.kind };
  },

  readWord: (format: string, text: string, notation: Notation) =>
    bitText(parseInput(formatById(format), text, notation)),

  editWord: (format: string, bits: string, changes: Values) =>
    edit(formatById(format), bitsOf(bits), changes).bits,
};

export type EngineApi = typeof api;

expose(api);
