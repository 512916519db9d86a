import { flag, reserved, type Format, type Scope } from '../bits/format';
import { invertedCrc } from '../coding/crc';
import { indices } from '../core/collections';
import { count } from '../core/words';
import { blocksFor, BRP_MIN_BLOCKS, DMG_MCS, pretend } from './mcs';
import { ASSUMED, DMG_HEADER_FIELDS } from './sources';
import { GUARD_TC, SC_BLOCK_TC, TC_NS } from './units';

/** L-STF, L-CEF, the header, and the guard interval that closes the data. */
const FIXED_TC = 2176 + 1152 + 1024 + GUARD_TC;
const TRN_UNIT_TC = 4992;
const MAX_LENGTH = 2 ** 18 - 1;

const MODULATIONS: Record<number, string> = { 1: 'π/2-BPSK', 2: 'π/2-QPSK', 4: 'π/2-16-QAM' };

/** How long a DMG station takes the PPDU to be. Null unless the MCS is one of SC MCS 1 to 12. */
export function dmgDurationTc({ mcs, length, trainingLength = 0, extendedScMcs }: Scope): number | null {
  const scheme = extendedScMcs ? undefined : DMG_MCS[mcs];
  if (!scheme) return null;
  const blocks = Math.max(blocksFor(scheme, length), trainingLength ? BRP_MIN_BLOCKS : 0);
  return FIXED_TC + SC_BLOCK_TC * blocks + TRN_UNIT_TC * trainingLength;
}

/** IEEE 802.11-17/1834r0: the fields that keep a DMG station quiet for 0 to 511 Tc more than `durationTc`. */
export function spoofedFields(durationTc: number) {
  // Only MCS 1 reaches the longest PPDUs. Where its blocks do not come out even, a pretended TRN field shifts them.
  const options = [0, 2].flatMap((trainingLength) =>
    pretend(
      DMG_MCS,
      [2, 6, 1],
      Math.ceil((durationTc - FIXED_TC - TRN_UNIT_TC * trainingLength) / SC_BLOCK_TC),
    ).map(({ mcs, octets }) => ({ mcs, length: octets, trainingLength })),
  );
  return options.filter(({ length }) => length <= MAX_LENGTH)[0];
}

export const DMG_HEADER: Format = {
  id: 'dmg-header',
  title: 'DMG SC header (L-Header)',
  length: 64,
  example: { scramblerSeed: 93, mcs: 2, length: 1000 },
  variants: [
    {
      title: 'DMG SC header',
      source: DMG_HEADER_FIELDS,
      layout: [
        { name: 'scramblerSeed', label: 'Scrambler Initialization', short: 'Seed', bits: 7, fill: 127 },
        {
          name: 'mcs',
          label: 'MCS',
          bits: 5,
          fill: 1,
          codes: indices(32).map((mcs) => {
            const scheme = DMG_MCS[mcs];
            if (scheme) return `MCS ${mcs}, ${MODULATIONS[scheme.bitsPerSymbol]}`;
            return mcs >= 25 ? `MCS ${mcs}, low-power SC` : null;
          }),
        },
        { name: 'length', label: 'Length', bits: 18, fill: 1, meaning: (octets) => count(octets, 'octet') },
        flag('additionalPpdu', 'Additional PPDU', 'A'),
        {
          name: 'packetType',
          label: 'Packet Type',
          short: 'T',
          bits: 1,
          codes: ['Receive training', 'Transmit training'],
        },
        {
          name: 'trainingLength',
          label: 'Training Length',
          short: 'TRN',
          bits: 5,
          meaning: (units) => count(units, 'TRN unit'),
        },
        flag('aggregation', 'Aggregation', 'Ag'),
        flag('beamTrackingRequest', 'Beam Tracking Request', 'BT'),
        { name: 'lastRssi', label: 'Last RSSI', short: 'RSSI', bits: 4 },
        flag('turnaround', 'Turnaround', 'Tu'),
        flag('extendedScMcs', 'Extended SC MCS Indication', 'Ex'),
        reserved('reserved1', 1),
        { ...flag('edmgHeaderA', 'EDMG-Header-A follows', 'E'), source: ASSUMED.legacyHeader },
        reserved('reserved2', 1),
        {
          name: 'crc',
          label: 'HCS',
          bits: 16,
          role: 'check',
          msbFirst: true,
          compute: (bits) => invertedCrc(bits, 16, 0x1021),
        },
      ],
      derive(s) {
        const durationTc = dmgDurationTc(s);
        return { durationTc, durationNs: durationTc && durationTc * TC_NS };
      },
    },
  ],
};
