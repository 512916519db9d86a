import { openAnyFile } from '../engine/files/open';
import type { ReadOptions } from '../engine/files/options';
import { overviewOf } from '../engine/wifi/labs/picture';
import { conditioned } from '../engine/wifi/rx/dc';
import { scanOf } from '../engine/wifi/rx/scan';
import { sourceOfFile } from './read-file';

/** A file, and what it takes to read it. */
export interface Chosen {
  file: File;
  /** The samples, if the file is SigMF metadata. */
  partner?: File;
  options?: ReadOptions;
}

/** Of the work on a recording: when the reading ends, and the scan. */
const [READ, SCANNED] = [0.2, 0.9];

export async function openChosen(
  { file, partner, options }: Chosen,
  mustAsk?: boolean,
  onProgress?: (share: number) => void,
) {
  const seemsIq = partner ?? options?.rateHz ?? /\.(wav|wv|tdms|sigmf|iq\.tar)$/i.test(file.name);
  let [done, told] = [0, 0];
  const tell = (share: number) => Math.abs(share - told) > 0.002 && onProgress?.((told = share));
  const opened = await openAnyFile(file.name, sourceOfFile(file), {
    ...options,
    mustAsk,
    beside: () => partner && sourceOfFile(partner),
    onProgress: (share) => tell((done = share * (seemsIq ? READ : 1))),
  });
  if (opened.kind !== 'iq') return opened;
  // These go through all the samples, so they are done here, where they show progress and can be cancelled.
  const from = Math.min(done, READ);
  scanOf(opened, (share) => tell(from + share * (SCANNED - from)));
  overviewOf(conditioned(opened), (share) => tell(SCANNED + share * (1 - SCANNED)));
  return opened;
}
