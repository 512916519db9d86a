import { InputError } from '../core/input-error';
import { startsWith } from './bytes';

const packedWith = (tool: string) => `compressed with ${tool}. Unpack it, or use gzip`;
const capturedBy = (tool: string) => `a capture of ${tool}. Convert it with editcap -F pcapng`;

/** Files that would otherwise pass for raw samples, by their first bytes. */
const BY_MAGIC = {
  '\x89PNG': 'a picture',
  '\xff\xd8\xff\xe0': 'a picture',
  '\xff\xd8\xff\xe1': 'a picture',
  GIF8: 'a picture',
  '%PDF': 'a PDF document',
  '\x7fELF': 'a program',
  'MZ\x90\0': 'a program',
  'SQLite format': 'a database',
  '\xd0\xcf\x11\xe0': 'an Office document. Save it as CSV',
  '\xfd7zXZ': packedWith('xz'),
  '\x28\xb5\x2f\xfd': packedWith('zstd'),
  '\x04\x22\x4d\x18': packedWith('LZ4'),
  BZh91AY: packedWith('bzip2'),
  '7z\xbc\xaf': packedWith('7-Zip'),
  'Rar!': packedWith('RAR'),
  'PK\x05\x06': 'an empty zip archive',
  '\x7fver': capturedBy('Omnipeek'),
  GMBU: capturedBy('Network Monitor'),
  'snoop\0': capturedBy('snoop'),
  TDSh: 'the index of a TDMS file. Open the .tdms file beside it',
  fLaC: 'a FLAC file. Decode it to WAV',
  RIFF: 'a RIFF file, but no WAV',
  RIFX: 'a big-endian WAV file. Convert it, as with sox',
};

/** What the name promises, and the content did not bear out. */
const BY_NAME: [RegExp, string][] = [
  [/\.mat$/i, "has no MATLAB v5 header, and may be of v4. Save it again with save(..., '-v7')"],
  [/\.(pcap(ng)?|cap)(\.gz)?$/i, 'does not start as pcap or pcapng does. Convert it with editcap -F pcapng'],
  [
    /\.(tar|npy|npz|sigmf|tdms|wav|wv|zip)$/i,
    'does not start as a file of that name does, so it may be damaged. To read it as raw samples, give --datatype',
  ],
];

export function refuseIfForeign(name: string, head: Uint8Array): void {
  const what = Object.entries(BY_MAGIC).find(([magic]) => startsWith(head, magic))?.[1];
  if (what) throw new InputError(`${name} is ${what}.`);
}

export function refuseIfMisnamed(name: string): void {
  const why = BY_NAME.find(([pattern]) => pattern.test(name))?.[1];
  if (why) throw new InputError(`${name} ${why}.`);
}
