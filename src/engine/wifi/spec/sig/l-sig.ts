import { reserved, type Format } from '../../../bits/format';
import { indices } from '../../../core/collections';
import { count } from '../../../core/words';
import { SERVICE_BITS } from '../padding';
import { BASE } from '../sources';
import { LEGACY_NS, LEGACY_SYMBOL_NS } from '../timing';

/** By the RATE field, read with its first bit lowest. */
const RATES_MBPS: Record<number, number> = { 11: 6, 15: 9, 10: 12, 14: 18, 9: 24, 13: 36, 8: 48, 12: 54 };

/** How long a receiver that reads only L-SIG keeps off the air. */
function durationUs(rateMbps: number, length: number): number {
  const symbols = Math.ceil((SERVICE_BITS + 8 * length + 6) / (4 * rateMbps));
  return (LEGACY_NS + symbols * LEGACY_SYMBOL_NS) / 1000;
}

export const L_SIG: Format = {
  id: 'l-sig',
  title: 'L-SIG',
  length: 24,
  rows: { bits: 24, names: ['L-SIG'] },
  example: { length: 57 },
  variants: [
    {
      title: 'L-SIG',
      source: BASE.at('L-SIG'),
      layout: [
        {
          name: 'rate',
          label: 'Rate',
          bits: 4,
          fill: 11,
          codes: indices(16).map((code) => (code in RATES_MBPS ? `${RATES_MBPS[code]} Mb/s` : null)),
        },
        reserved('reserved', 1),
        { name: 'length', label: 'Length', bits: 12, meaning: (length) => count(length, 'octet') },
        {
          name: 'parity',
          label: 'Parity',
          bits: 1,
          role: 'check',
          compute: (before) => Uint8Array.of(before.reduce((parity, bit) => parity ^ bit, 0)),
        },
        { name: 'tail', label: 'Tail', bits: 6, role: 'tail' },
      ],
      derive({ rate, length }) {
        const rateMbps = RATES_MBPS[rate] ?? null;
        return { rateMbps, durationUs: rateMbps && durationUs(rateMbps, length) };
      },
    },
  ],
};
