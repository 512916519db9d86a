import type { Field, Scope } from '../bits/format';
import { indices } from '../core/collections';
import { count, numbered } from '../core/words';
import { ASSUMED } from './sources';
import type { TrnShape } from './trn';

// What EDMG-Header-A and the sensing request both carry.

export const TRN_P_BY_CODE = [0, 1, 2, 4] as const;
export const SEQUENCE_LENGTH_BY_CODE = [128, 256, 64] as const;

/** Code 2 stands for 8 or 3, by M. It is null where M fits neither. */
export const trnNByCode = (trnM: number) => [1, 2, trnM % 8 === 0 ? 8 : trnM % 3 === 0 ? 3 : null, 4];

export const channelMap = (bw: number) => indices(8).map((bit) => (bw >> bit) & 1);
export const channelsOf = (bw: number) => channelMap(bw).flatMap((used, bit) => (used ? [bit + 1] : []));
export const isBondable = (bw: number) => /^0*1{1,4}0*$/.test(channelMap(bw).join(''));

export const BW_FIELD: Field = {
  name: 'bw',
  label: 'BW',
  bits: 8,
  meaning: (bw) => (bw ? numbered('Channel', channelsOf(bw)) : 'No channel'),
};

export const trnFields = (sequenceLengthBits: number): Field[] => [
  {
    name: 'trnLength',
    label: 'EDMG TRN Length',
    short: 'TRN Length',
    bits: 8,
    meaning: (units) => count(units, 'TRN unit'),
  },
  {
    name: 'rxTrnUnitsPerTx',
    label: 'RX TRN-Units per Each TX TRN-Unit',
    short: 'RX per TX',
    bits: 8,
    meaning: (value) => `${count(value + 1, 'unit')} on one beam`,
    source: ASSUMED.unitsPerBeam,
  },
  {
    name: 'trnUnitP',
    label: 'EDMG TRN-Unit P',
    short: 'P',
    bits: 2,
    codes: TRN_P_BY_CODE.map((p) => `P = ${p}`),
  },
  { name: 'trnUnitM', label: 'EDMG TRN-Unit M', short: 'M', bits: 4, meaning: (code) => `M = ${code + 1}` },
  {
    name: 'trnUnitN',
    label: 'EDMG TRN-Unit N',
    short: 'N',
    bits: 2,
    codes: (s) => trnNByCode(s.trnUnitM + 1).map((n) => (n ? `N = ${n}` : null)),
  },
  {
    name: 'trnSequenceLength',
    label: 'TRN Subfield Sequence Length',
    short: 'Seq',
    bits: sequenceLengthBits,
    codes: SEQUENCE_LENGTH_BY_CODE.slice(0, 2 ** sequenceLengthBits).map((n) => count(n, 'chip')),
    ...(sequenceLengthBits === 1 && { source: ASSUMED.request }),
  },
];

/** The TRN field and the channels that it takes. */
export interface Sounding extends TrnShape {
  channel: number;
  bonding: number;
}

export function soundingFields(sounding: Sounding) {
  const { bonding, channel, trnM } = sounding;
  const nCode = trnNByCode(trnM).indexOf(sounding.trnN);
  return {
    bw: ((2 ** bonding - 1) << (channel - 1)) & 0xff,
    trnLength: sounding.trnUnits,
    rxTrnUnitsPerTx: sounding.unitsPerBeam - 1,
    trnUnitP: TRN_P_BY_CODE.findIndex((p) => p === sounding.trnP),
    trnUnitM: trnM - 1,
    trnUnitN: nCode < 0 ? 2 : nCode,
    trnSequenceLength: SEQUENCE_LENGTH_BY_CODE.findIndex((length) => length === sounding.sequenceLength),
  };
}

/** From decoded fields. A reserved N is read as 1. */
export const soundingOf = (s: Scope, stations: number): Sounding => ({
  stations,
  channel: channelsOf(s.bw)[0],
  bonding: channelsOf(s.bw).length,
  trnUnits: s.trnLength,
  unitsPerBeam: s.rxTrnUnitsPerTx + 1,
  trnP: TRN_P_BY_CODE[s.trnUnitP],
  trnM: s.trnUnitM + 1,
  trnN: trnNByCode(s.trnUnitM + 1)[s.trnUnitN] ?? 1,
  sequenceLength: SEQUENCE_LENGTH_BY_CODE[s.trnSequenceLength],
});
