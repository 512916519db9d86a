import type { Finding } from '../core/finding';
import { InputError, isInputError } from '../core/input-error';
import type { OpenedFile } from '../core/lab';
import type { ReadHdf5 } from './arrays/hdf5';
import type { ByteSource } from './bytes';
import type { SettleOptions } from './iq/settle';
import type { LessonFile } from './lesson-file';
import type { Library } from './library';
import type { Question } from './options';
import type { SavedConfig } from './saved-config';

/** JSON that does not say which lab it is for. */
export interface BareConfig {
  kind: 'bare-config';
  config: unknown;
}

export type Opened = OpenedFile | Question | SavedConfig | BareConfig | Library | LessonFile;

export interface OpenOptions extends SettleOptions {
  /** Gives a file of the same folder, such as the other half of a SigMF recording. */
  beside?(name: string): ByteSource | undefined;
  readHdf5?: ReadHdf5;
}

/** Reads what a damaged container holds. The damage is told whatever comes of that, as it may be the cause. */
export function despite(damage: Finding[], open: () => Opened): Opened {
  if (!damage.length) return open();
  const notes = damage.map(({ message }) => message);
  let opened: Opened;
  try {
    opened = open();
  } catch (thrown) {
    throw isInputError(thrown) ? new InputError([thrown.message, ...notes].join(' ')) : thrown;
  }
  if ('findings' in opened) return { ...opened, findings: [...new Set([...damage, ...opened.findings])] };
  if (opened.kind === 'question') return { ...opened, notes: [...notes, ...(opened.notes ?? [])] };
  // A config has nowhere to carry the doubt.
  throw new InputError(notes.join(' '));
}
