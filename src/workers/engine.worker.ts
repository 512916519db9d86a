import { expose, transfer } from 'comlink';
import { InputError } from '../engine/core/input-error';
import type { OpenedFile, Runner } from '../engine/core/lab';
import type { Config } from '../engine/core/param';
import type { Progress, Strand } from '../engine/core/sweep';
import type { IqOptions } from '../engine/files/iq/options';
import type { TracedFrame } from '../engine/mac/lab/frame-bits';
import type { DruConfig } from '../engine/wifi/dru/params';
import { buffersIn } from './buffers';
import { readWithProgress } from './read-file';

// Everything loads when it is first asked for, so that a lab costs only its own code.
const RUNNERS = import.meta.glob<Runner>('../engine/**/run.ts');
const words = () => import('../engine/sig/words');

type Words = Awaited<ReturnType<typeof words>>;

/** A file, and what it takes to read it. */
export interface Chosen extends IqOptions {
  file: File;
  /** The other file of a SigMF pair. */
  partner?: File;
}

let held: OpenedFile | undefined;

const api = {
  /** `runner` is the path of a `run.ts`. The config has been checked against its lab. */
  async run(runner: string, config: Config, fileKind?: OpenedFile['kind'], progress?: Progress) {
    if (fileKind && held?.kind !== fileKind)
      throw new InputError('The opened file can no longer be read. Open it again.');
    const outcome = (await RUNNERS[runner]()).run(config, { file: fileKind && held, progress });
    return transfer(outcome, buffersIn(outcome.plot));
  },

  advance: async (runner: string, config: Config, key: string, unit: number, strand: Strand | null) =>
    (await import('../engine/core/sweep-slice')).advanceStrand(
      await RUNNERS[runner](),
      config,
      key,
      unit,
      strand,
    ),

  /** The transmitted waveform as a SigMF archive. */
  async exportWaveform(runner: string, config: Config, name: string) {
    const [{ transmit }, { writeSigmfArchive }] = await Promise.all([
      RUNNERS[runner](),
      import('../engine/files/iq/sigmf-write'),
    ]);
    if (!transmit) throw new InputError('This lab has no waveform to export.');
    return writeSigmfArchive(name, transmit(config).waveform);
  },

  /** A config comes back whole. Data stays here, and only its kind comes back. */
  async open({ file, partner, ...options }: Chosen, onProgress?: (share: number) => void) {
    const { openFile } = await import('../engine/files/open');
    const read = (one: File) => readWithProgress(one, (share) => onProgress?.(share / 2));
    const opened = openFile(file.name, await read(file), {
      ...options,
      partner: partner && (await read(partner)),
    });
    if ('config' in opened || opened.kind === 'needs-rate') return opened;
    // The scan is the long part, so it is done here, where it shows progress and can be cancelled.
    if (opened.kind === 'iq')
      (await import('../engine/wifi/receiver/scan')).scanOf(opened, (share) => onProgress?.(0.5 + share / 2));
    held = opened;
    return { kind: opened.kind };
  },

  allocationOf: async (text: string, config: DruConfig) =>
    (await import('../engine/wifi/uplink/allocation')).allocationOf(text, config),
  frameBits: async (frame: TracedFrame) => (await import('../engine/mac/lab/frame-bits')).frameBits(frame),
  readWord: async (...args: Parameters<Words['readWord']>) => (await words()).readWord(...args),
  editWord: async (...args: Parameters<Words['editWord']>) => (await words()).editWord(...args),
};

export type EngineApi = typeof api;

expose(api);
