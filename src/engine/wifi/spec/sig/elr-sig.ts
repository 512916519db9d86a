import { disregard, flag, type Format } from '../../../bits/format';
import { warning } from '../../../core/finding';
import { count } from '../../../core/words';
import { motion } from '../sources';
import { blockEnd } from './content-channel';
import { ASSUMED } from './sources';
import { CODING, STA_ID } from './user-field';

const source = ASSUMED.elrSigCrc;

export const ELR_SIG: Format = {
  id: 'elr-sig',
  title: 'ELR-SIG',
  length: 48,
  rows: { bits: 24, names: ['SIG-1', 'SIG-2'] },
  example: { ulDl: 1, symbolsMinus1: 34, staId: 291 },
  variants: [
    {
      title: 'ELR-SIG',
      source: motion(95),
      layout: [
        {
          name: 'version',
          label: 'ELR Version',
          short: 'Ver',
          bits: 1,
          meaning: (value) => (value ? 'A later one' : 'UHR'),
        },
        { name: 'ulDl', label: 'UL/DL', short: 'UL', bits: 1, codes: ['Downlink', 'Uplink'] },
        { name: 'mcs', label: 'MCS', bits: 1, codes: ['BPSK 1/2', 'QPSK 1/2'], source },
        { ...CODING, source },
        {
          name: 'symbolsMinus1',
          label: 'Length',
          bits: 9,
          meaning: (value) => count(value + 1, 'data symbol'),
        },
        flag('ldpcExtra', 'LDPC Extra OFDM Symbol', 'Extra'),
        ...blockEnd('1', () => 14, source),
        STA_ID,
        { ...disregard('disregard', 3), source },
        ...blockEnd('2', () => 14, source),
      ],
      derive: (s) => ({ symbols: s.symbolsMinus1 + 1 }),
      rules: (s) =>
        s.version
          ? [
              warning(
                'version',
                'ELR version 1 is not that of UHR, so the other fields may differ.',
                motion(95),
              ),
            ]
          : [],
    },
  ],
};
