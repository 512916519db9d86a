import { openFile } from '../engine/files/open';
import type { ReadOptions } from '../engine/files/options';
import { sourceOfFile } from './read-file';

/** A file, and what it takes to read it. */
export interface Chosen {
  file: File;
  /** The other file of a SigMF pair. */
  partner?: File;
  options?: ReadOptions;
}

export async function openChosen(
  { file, partner, options }: Chosen,
  mustAsk?: boolean,
  onProgress?: (share: number) => void,
) {
  let done = 0;
  const opened = openFile(file.name, sourceOfFile(file), {
    ...options,
    mustAsk,
    partner: partner && sourceOfFile(partner),
    onProgress: (share) => onProgress?.((done = share * (partner || options?.rateHz ? 0.3 : 1))),
  });
  // The scan is the long part, so it is done here, where it shows progress and can be cancelled.
  if (opened.kind === 'iq')
    (await import('../engine/wifi/rx/scan')).scanOf(opened, (share) =>
      onProgress?.(done + share * (1 - done)),
    );
  return opened;
}
