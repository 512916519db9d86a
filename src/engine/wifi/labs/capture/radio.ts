// The figures of a frame's radio header that belong to no PHY's own field.
import type { Decoded } from '../../../bits/format';
import { indices } from '../../../core/collections';
import { viewOf } from '../../../files/bytes';
import type { Framing } from '../../../files/capture/framing';
import { AMPDU, FIELD, FLAG } from '../../../files/capture/radiotap';
import { centreChannel } from '../../spec/channel-numbers';
import { frequencyOf, isMcsAsRate } from './phy-summary';

const UNITS_NS = [1e6, 1e3, 1];
const POSITIONS = ['mpdu-start', 'ppdu-start', 'ppdu-end', 'mpdu-end'] as const;
const NO_PSDU = ['sounding', 'not-captured'] as const;

/** By the rate in Mb/s. The others are OFDM's. */
const MODULATIONS: Record<number, 'DSSS' | 'CCK' | 'PBCC' | undefined> = {
  1: 'DSSS',
  2: 'DSSS',
  5.5: 'CCK',
  11: 'CCK',
  22: 'PBCC',
  33: 'PBCC',
};

/** Null if the frame has no such header. */
export function describeRadio(
  { radiotap, other, fields, fieldsAt, start }: Framing,
  phy: string | null,
  uSig?: Decoded,
) {
  if (!radiotap.length && !other) return null;
  const bytes = fields.subarray(fieldsAt);
  const [view, { starts, words }] = [viewOf(bytes), radiotap];
  const read = <T>(field: number, get: (at: number) => T) => (starts[field] ? get(starts[field]) : null);
  const ampduFlag = (flag: number, known?: number) =>
    read(FIELD.ampdu, (at) => (known && !(bytes[at + 4] & known) ? null : (bytes[at + 4] & flag) > 0));
  const frequencyMhz = frequencyOf(bytes, 0, radiotap) || null;
  const rateMbps =
    other?.rateMbps ??
    read(FIELD.rate, (at) => (bytes[at] && !isMcsAsRate(bytes[at]) ? bytes[at] / 2 : null));
  const code = uSig?.values.bandwidth;
  return {
    header: other?.name ?? ('radiotap' as const),
    length: start,
    present: indices(words).map(
      (n) =>
        `0x${view
          .getUint32(4 + 4 * n, true)
          .toString(16)
          .padStart(8, '0')}`,
    ),
    frequencyMhz,
    centreChannel: frequencyMhz && typeof code === 'number' ? centreChannel(frequencyMhz, code) : null,
    rateMbps,
    /** Of a non-HT PPDU. */
    modulation: phy === 'non-HT' && rateMbps ? (MODULATIONS[rateMbps] ?? ('OFDM' as const)) : null,
    shortPreamble: read(FIELD.flags, (at) => (bytes[at] & FLAG.shortPreamble) > 0),
    signalDbm: read(FIELD.signal, (at) => view.getInt8(at)),
    noiseDbm: read(FIELD.noise, (at) => view.getInt8(at)),
    /** The receiver's TSF timer when the first bit of the MPDU arrived. */
    tsftUs: read(FIELD.tsft, (at) => Number(view.getBigUint64(at, true))),
    timestampUs: read(FIELD.timestamp, (at) => {
      const units = bytes[at + 11] & 1 ? view.getUint32(at, true) : Number(view.getBigUint64(at, true));
      const unitNs = UNITS_NS.at(bytes[at + 10] & 15);
      return unitNs ? (unitNs < 1e3 ? units / 1e3 : units * (unitNs / 1e3)) : null;
    }),
    timestampPosition: read(FIELD.timestamp, (at) => POSITIONS.at(bytes[at + 10] >> 4) ?? null),
    /** The same for all the MPDUs of one A-MPDU. */
    ampduReference: read(FIELD.ampdu, (at) => view.getUint32(at, true)),
    ampduIsLast: ampduFlag(AMPDU.isLast, AMPDU.knowsLast),
    ampduIsEmpty: ampduFlag(AMPDU.isEmpty, AMPDU.knowsEmpty),
    ampduEof: ampduFlag(AMPDU.eof, AMPDU.knowsEof),
    ampduBadDelimiter: other ? null : ampduFlag(AMPDU.badDelimiter),
    /** Why there is no PSDU. */
    noPsdu: read(FIELD.noPsdu, (at) => NO_PSDU.at(bytes[at]) ?? ('other' as const)),
  };
}
