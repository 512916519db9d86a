import type { Bits } from '../bits/bits';
import { flag, type Format } from '../bits/format';
import { sum } from '../core/collections';
import { count } from '../core/words';
import { ASSUMED, HRP } from './sources';

/** The inputs of check bits b14 to b18. */
const PARITY_INPUTS = [
  [11, 12],
  [4, 5, 6, 7, 8, 9, 10],
  [1, 2, 3, 7, 8, 9, 10],
  [0, 2, 3, 5, 6, 9, 10, 12],
  [0, 1, 3, 4, 6, 8, 10, 11],
];

function secded(before: Bits): Bits {
  const checks = PARITY_INPUTS.map((inputs) => sum(inputs.map((bit) => before[bit])) % 2);
  return Uint8Array.of(sum([...before, ...checks]) % 2, ...checks);
}

const LENGTH_BITS = 10;

/** The field values for a payload length. */
export const phrValues = (octets: number) => ({
  lengthExtension: octets >> LENGTH_BITS,
  length: octets % 2 ** LENGTH_BITS,
});

export const PHR: Format = {
  id: 'uwb-phr',
  title: 'UWB PHR',
  length: 19,
  rows: { bits: 19, names: [] },
  example: phrValues(20),
  variants: [
    {
      title: 'HPRF PHR',
      source: HRP.at('15.2.7.3'),
      layout: [
        {
          name: 'lengthExtension',
          label: 'A1, A0',
          bits: 2,
          msbFirst: true,
          meaning: (value) => `Adds ${count(value << LENGTH_BITS, 'octet')}`,
          source: ASSUMED.phrRate,
        },
        {
          name: 'length',
          label: 'PHY Payload Length',
          short: 'Length',
          bits: LENGTH_BITS,
          msbFirst: true,
          meaning: (value) => count(value, 'octet'),
        },
        flag('ranging', 'Ranging', 'R'),
        { name: 'secded', label: 'SECDED', bits: 6, role: 'check', msbFirst: true, compute: secded },
      ],
      derive: (s) => ({ payloadOctets: (s.lengthExtension << LENGTH_BITS) + s.length }),
    },
  ],
};
