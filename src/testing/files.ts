import { zipSync } from 'fflate';
import { readFileSync } from 'node:fs';
import { indices } from '../engine/core/collections';
import { writePcapng } from '../engine/files/capture/write';
import { writeSavedConfig } from '../engine/files/version';
import { WAVEFORM_WRITERS } from '../engine/files/waveforms';
import { examplePackets } from '../engine/wifi/labs/capture/example';
import { pcapOf } from './captures';
import { CIR_DUMPS } from './cir-dumps';
import { bytesOf, iqTarOf, npyOf, sigmfMetaOf, tarOf, tdmsOf, tdmsSegment, wavOf, wvOf } from './iq-files';
import { logWithPeaks } from './logs';

export const fixture = (name: string) =>
  new Uint8Array(readFileSync(new URL(`./fixtures/${name}`, import.meta.url)));

const RAMP = Float32Array.from(indices(24));
const SHORTS = Int16Array.from(RAMP);
const WAVEFORM = { samples: { re: RAMP, im: RAMP }, rateHz: 20e6, labels: [], description: '' };
const CAPTURES = [0, 4, 8].map((n) => ({
  'core:sample_start': n,
  'core:header_bytes': 2,
  'core:global_index': 9 * n,
  'core:frequency': 5e9 + n,
}));
const SPLIT = ['I', 'Q'].map((name) => ({
  path: `/'g'/'${name}'`,
  index: [2, 3] as [number, number],
  properties: { dt: 25e-9 },
}));

/** Small files of instruments and their programs, and what each opens as. */
export const INSTRUMENT_FILES: [name: string, bytes: Uint8Array, claim: string][] = [
  ['iq.tar', iqTarOf(RAMP, { Samples: 12, NumberOfChannels: 1 }), 'iq.tar'],
  ['our iq.tar', WAVEFORM_WRITERS['iq.tar'](WAVEFORM, 'a'), 'iq.tar'],
  ['wv', wvOf(SHORTS), 'wv'],
  [
    'wv of segments',
    wvOf(
      SHORTS,
      '{TYPE:SMU-MWV,7}{MWV_SEGMENT_CLOCK:4e7,8e7}{MWV_SEGMENT_START:0,6}{MWV_SEGMENT_LENGTH:6,6}',
    ),
    'wv',
  ],
  ['WAV', wavOf(SHORTS, { bits: 16 }), 'WAV'],
  ['RF64', wavOf(RAMP, { bits: 32, isFloat: true, isRf64: true }), 'WAV'],
  ['TDMS', tdmsOf(Float64Array.from(RAMP)), 'TDMS'],
  ['TDMS in chunks', tdmsSegment(SPLIT, SHORTS), 'TDMS'],
  ['TDMS in rows', tdmsSegment(SPLIT, SHORTS, { isInterleaved: true }), 'TDMS'],
  [
    'SigMF with captures and PAX names',
    tarOf({ 'a b.sigmf-meta': sigmfMetaOf({}, CAPTURES), 'a b.sigmf-data': SHORTS }, 'pax'),
    'SigMF',
  ],
  ['a structured array', npyOf("[('n', '|u1'), ('re', '<f2'), ('im', '<f2')]", '9,', SHORTS), 'table'],
];

/** One of every format. */
export const SAMPLE_FILES: typeof INSTRUMENT_FILES = [
  ...INSTRUMENT_FILES,
  ['pcap', pcapOf(examplePackets()), 'pcap'],
  ['pcapng', writePcapng({ packets: examplePackets() }), 'pcapng'],
  ['frames in hex', bytesOf('d4 00 00 00 02 00 00 00 00 01'), 'hex'],
  ['npz', fixture('numpy.npz'), 'table'],
  ['MATLAB v7.3', fixture('h5py-v73.mat'), 'table'],
  ['MATLAB v7', fixture('scipy-v7.mat'), 'table'],
  [
    'SigMF in a zip',
    zipSync({ 'a.sigmf-meta': bytesOf(sigmfMetaOf({})), 'a.sigmf-data': bytesOf(SHORTS) }),
    'SigMF',
  ],
  ['CSV', bytesOf('I,Q\n1,2\n3,4\n5,6'), 'table'],
  ...CIR_DUMPS.map(([name, bytes, , claim]): (typeof INSTRUMENT_FILES)[number] => [name, bytes, claim]),
  ['a DecaRanging log', bytesOf(logWithPeaks([30])), 'cir-log'],
  ['a saved config', bytesOf(writeSavedConfig('edmg', {})), 'config'],
  ['a program in C', bytesOf('const int table[] = { 0x24, 0x00, 0x17 };'), 'question'],
  ['prose', bytesOf('A face, a bead,\nand 2 dead bees.'), 'refusal'],
];
