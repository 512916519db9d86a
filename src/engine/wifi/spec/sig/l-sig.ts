import { reserved, type Format } from '../../../bits/format';
import { indices } from '../../../core/collections';
import { count } from '../../../core/words';
import { nonHtNs, rateOfCode } from '../non-ht';
import { BASE } from '../sources';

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
          codes: indices(16).map((code) => (rateOfCode(code) ? `${rateOfCode(code)} Mb/s` : null)),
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
        const rateMbps = rateOfCode(rate) ?? null;
        return { rateMbps, durationUs: rateMbps && nonHtNs(length, rateMbps) / 1000 };
      },
    },
  ],
};
