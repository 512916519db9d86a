import { sum } from '../../core/collections';
import type { Source } from '../../core/source';
import type { Span, SpanKind } from '../../core/timeline';
import { BASE, BE, BE_BASE, motion } from './sources';

/** The tick of a Wi-Fi timeline: one sample at 20 MS/s. */
export const TICK_NS = 50;

/** A field of a Wi-Fi PPDU. */
export interface PpduField {
  name: string;
  durationNs: number;
  /** If they are of equal length and known. */
  symbols?: number;
}

export const field = (name: string, symbols: number, symbolNs = 4000): PpduField => ({
  name,
  symbols,
  durationNs: symbols * symbolNs,
});

export const LEGACY_FIELDS: PpduField[] = [
  { name: 'L-STF', durationNs: 8000 },
  { name: 'L-LTF', durationNs: 8000 },
  field('L-SIG', 1),
];

export const durationOf = (fields: PpduField[]) => sum(fields.map(({ durationNs }) => durationNs));

/** Each field with its start. */
export const placeFields = (fields: PpduField[]) =>
  fields.map(({ name, durationNs }, n) => ({ name, startNs: durationOf(fields.slice(0, n)), durationNs }));

const ABOUT: [name: RegExp, kind: SpanKind, source: Source, note: string][] = [
  [
    /^L-STF/,
    'preamble',
    BASE.at('L-STF'),
    'Ten repeats of 0.8 µs, for detection, gain and a first frequency estimate.',
  ],
  [
    /^L-LTF/,
    'preamble',
    BASE.at('L-LTF'),
    'Two known symbols, for timing, frequency and the channel of the SIG fields.',
  ],
  [
    /^L-SIG/,
    'header',
    BASE.at('L-SIG'),
    'A rate and a length, from which any Wi-Fi receiver works out how long to wait.',
  ],
  [/^RL-SIG/, 'header', BE_BASE.at('RL-SIG'), 'L-SIG once more. The repeat marks HE and later PPDUs.'],
  [
    /^U-SIG/,
    'header',
    BE.at('34.3.11.7'),
    'The PHY version, bandwidth, BSS color and TXOP, then what that version adds.',
  ],
  [
    /^ELR-Mark/,
    'delimiter',
    motion(80),
    'A known QBPSK sequence for each BSS color. It can be found far below the SNR that U-SIG needs.',
  ],
  [/^ELR-SIG/, 'header', motion(83), 'The MCS, length and station, sent four times like the data.'],
  [/^(EHT|UHR)-SIG/, 'header', BE_BASE.at('EHT-SIG'), 'What all users share, then a field for each.'],
  [/-SIG/, 'header', BASE.at('PPDU formats'), 'The rate, bandwidth and length of an HT, VHT or HE PPDU.'],
  [
    /-STF/,
    'preamble',
    BE_BASE.at('EHT-STF'),
    'For setting the gain again, now that the beam and the tones have changed.',
  ],
  [/-LTF/, 'sensing', BE_BASE.at('EHT-LTF'), 'Known symbols, for the channel of each data tone and stream.'],
  [
    /^Trigger/,
    'header',
    BE_BASE.at('Trigger frame'),
    'A non-HT PPDU with the Trigger, which gives each station its RU, rate and length.',
  ],
  [/^SIFS/, 'gap', BASE.at('SIFS'), 'The stations answer this long after the Trigger.'],
  [/^PE/, 'gap', BE_BASE.at('packet extension'), 'Gives the receiver time to decode the last symbol.'],
  [/^Data/, 'payload', BE_BASE.at('Data field'), 'The payload.'],
  [/./, 'payload', BASE.at('L-SIG'), 'The rest of the time that L-SIG claims.'],
];

export function spansOf(fields: PpduField[]): Span[] {
  return fields.map(({ name, durationNs, symbols = 1 }) => {
    const [, kind, source, note] = ABOUT.find(([pattern]) => pattern.test(name)) ?? ABOUT[0];
    const ticks = durationNs / TICK_NS;
    const symbol: Span = { name: 'Symbol', kind, ticks: ticks / symbols, repeat: symbols, plural: 'symbols' };
    return {
      name,
      short: /^R?L-/.test(name) ? name.replace(/-SIG|L-(?=.TF)/, '') : name.replace(/^\w+-| of the PPDU/, ''),
      kind,
      source,
      note,
      ticks,
      ...(symbols > 1 && { children: [symbol] }),
    };
  });
}
