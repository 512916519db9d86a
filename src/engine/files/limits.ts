import { InputError } from '../core/input-error';
import { count } from '../core/words';

export const MAX_FILE_MIB = { text: 128, binary: 512, inflated: 512, capture: 4096, recording: 65_536 };
export const MAX_CONFIG_CHARACTERS = 2 ** 20;
/** SigMF metadata may annotate every packet of a long recording. */
export const MAX_META_CHARACTERS = 2 ** 26;
export const MAX_SAMPLE_CHARACTERS = 200_000;
export const MAX_NAMED_CONFIGS = 1000;
/** More than a browser stores. */
export const MAX_LIBRARY_CHARACTERS = 2 ** 25;
export const MAX_NAME_CHARACTERS = 80;
export const MAX_LOG_FRAMES = 20_000;
export const MAX_LOG_TAPS = 8192;
/** Of a recording, where they are all held. `ppdu open` and the export of frames take any number. */
export const MAX_LISTED_PPDUS = 20_000;
export const MAX_CAPTURE_FRAMES = 10_000_000;

/** As in libpcap. No 802.11 frame comes near it. */
export const MAX_FRAME_OCTETS = 262_144;

/** Of compressed files inside each other, and of MATLAB structs and cells. */
export const MAX_NESTING = { archives: 2, structs: 8 };

/** Of the places in one file that hold samples: SigMF captures, or TDMS segments and chunks. */
export const MAX_RUNS = 1_000_000;

/** Of a `.mat`, `.npz` or TDMS file. */
export const MAX_VARIABLES = 10_000;

/** Of the fields of MATLAB struct arrays and the items of cells, after the first element of each. */
export const MAX_ELEMENTS = 1_000_000;

const FOR = {
  text: ' for text',
  binary: '',
  inflated: ' once it is inflated',
  capture: ' for a capture',
  recording: ' for a recording',
};

/** For callers to ask before they read a file. */
export function refuseIfTooLarge(name: string, bytes: number, kind: keyof typeof MAX_FILE_MIB): void {
  if (bytes > MAX_FILE_MIB[kind] * 2 ** 20)
    throw new InputError(`${name} is larger than the limit of ${MAX_FILE_MIB[kind]} MiB${FOR[kind]}.`);
}

export function refuseIfTooMany(name: string, number: number, limit: number, noun: string): void {
  if (number > limit) throw new InputError(`${name} has more than the limit of ${count(limit, noun)}.`);
}

export function refuseIfTooDeep(name: string, depth: number): void {
  if (depth > MAX_NESTING.structs)
    throw new InputError(`${name} nests structs or cells deeper than the limit of ${MAX_NESTING.structs}.`);
}
