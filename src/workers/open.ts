import { sketchesOf } from '../engine/files/cir/sketch';
import { openAnyFile, type OpenOptions } from '../engine/files/open';
import { CIR_OPTIONS, givenOf, type Question, type ReadOptions } from '../engine/files/options';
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

/** What to ask the user, even if the file could be read without. */
export type Asks = Pick<OpenOptions, 'mustAsk' | 'isForRadar'>;

/** The last question keeps its file's numbers, so that no change of an answer reads them again. */
let asked: ({ key: string } & Pick<Question, 'array' | 'radar'>) | undefined;

const keyOf = ({ name, size, lastModified }: File, variable?: string) =>
  JSON.stringify([name, size, lastModified, variable]);

/** Of the work on a recording: when the reading ends, and the scan. */
const [READ, SCANNED] = [0.2, 0.9];

export async function openChosen(
  { file, partner, options }: Chosen,
  asks: Asks = {},
  onProgress?: (share: number) => void,
) {
  const seemsIq = partner ?? options?.rateHz ?? /\.(wav|wv|tdms|sigmf|iq\.tar)$/i.test(file.name);
  asked = undefined;
  let [done, told] = [0, 0];
  const tell = (share: number) => Math.abs(share - told) > 0.002 && onProgress?.((told = share));
  const opened = await openAnyFile(file.name, sourceOfFile(file), {
    ...options,
    ...asks,
    beside: () => partner && sourceOfFile(partner),
    onProgress: (share) => tell((done = share * (seemsIq ? READ : 1))),
  });
  if (opened.kind === 'question') {
    const { array, ...question } = opened;
    asked = { key: keyOf(file, question.guess.variable), array, radar: question.radar };
    return question;
  }
  if (opened.kind !== 'iq') return opened;
  // These go through all the samples, so they are done here, where they show progress and can be cancelled.
  const from = Math.min(done, READ);
  scanOf(opened, (share) => tell(from + share * (SCANNED - from)));
  overviewOf(conditioned(opened), (share) => tell(SCANNED + share * (1 - SCANNED)));
  return opened;
}

/** The first CIR under these options and under others. Empty for a file that has only one reading. */
export async function sketch(chosen: Chosen, options: ReadOptions) {
  const { variable } = options;
  if (asked?.key !== keyOf(chosen.file, variable))
    await openChosen({ ...chosen, options: { as: 'cir', variable } }, { mustAsk: true });
  const given = { ...asked?.radar, ...givenOf(options, CIR_OPTIONS) };
  return asked?.array ? sketchesOf(chosen.file.name, asked.array, given) : [];
}
