import { sourcesIn } from '../core/source';

const FILES = sourcesIn('802.11', 'base standard');

export const ASSUMED = {
  recordings: FILES.assumed(
    'baseband samples',
    'IQ recordings',
    'No standard covers them. I comes before Q, a raw file is little-endian, and the middle of the recording is 0 Hz. Samples that are no numbers are read as zero. Volts are RMS, across 50 Ω.',
  ),
  trials: FILES.assumed(
    'baseband samples',
    'Settings that a file leaves open',
    'Common sample types, rates and places of the first sample are tried on the start of a recording, with I and Q in either order. The one whose L-SIG decodes with the least error is taken for right.',
  ),
  damage: FILES.assumed(
    'capture files',
    'Damaged files',
    'All that precedes the first damage is taken to be sound, and nothing after it is read.',
  ),
  cirTables: sourcesIn('802.15.4ab', 'draft').assumed(
    'CIR report',
    'Tables of CIRs',
    'Taps keep the spacing that is given for them. Values that are not 16-bit integers are scaled to that range, by one factor for the whole file. A magnitude has phase 0. The CIRs do not repeat, so past their end they are zero.',
  ),
  cirDumps: sourcesIn('802.15.4ab', 'draft').assumed(
    'CIR report',
    'Dumps of an accumulator',
    "A tap is I and then Q, in two's complement. One octet more than whole taps is the dummy octet of a read. Of the sizes and orders of a word, the one that gives the smallest numbers is the likeliest.",
  ),
  cirSettings: sourcesIn('802.15.4ab', 'draft').assumed(
    'CIR report',
    'Settings beside the CIRs',
    'Variables and columns are known by usual names. A unit comes from the name, or from the size of the number where only one makes sense. A range axis is that of a mono-static radar, so a tap takes twice its range over c.',
  ),
  rfSamples: sourcesIn('802.15.4ab', 'draft').assumed(
    'CIR report',
    'RF samples',
    'Real samples lose their mean, are mixed down by the carrier, and pass a low-pass filter that ends halfway to the image. An echo of delay τ has the phase -2π fc τ. Without a carrier, the middle of the spectrum stands in.',
  ),
};
