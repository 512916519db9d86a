import { bitsOfWords, bitText, hexOfOctets } from '../../../bits/bits';
import { decode, readVariant } from '../../../bits/decode';
import type { Decoded, Format } from '../../../bits/format';
import { memoize } from '../../../core/collections';
import { error, type Finding } from '../../../core/finding';
import { citation } from '../../../core/source';
import { viewOf } from '../../../files/bytes';
import { FCS_OCTETS } from '../../../files/capture/framing';
import { checkedTrigger } from '../../ppdu/decoded/formats';
import { withFcs } from '../../spec/frames/build';
import { FCS, FCS_BITS, withoutFcs } from '../../spec/frames/fcs';
import { MAC_HEADER, MAX_HEADER_OCTETS, PHY_MAC_HEADERS } from '../../spec/frames/mac-header';
import { MULTI_STA_BA } from '../../spec/frames/multi-sta-ba';
import { NDPA } from '../../spec/frames/ndpa';
import { ASSUMED, FCS_FIELD } from '../../spec/radiotap/sources';
import { note } from './quirks';

/** The longest MPDU of IEEE 802.11. */
const MAX_MPDU_OCTETS = 11_454;

const bareTrigger = memoize((primary80: number) => withoutFcs(checkedTrigger(primary80)));
const [BARE_MULTI_STA_BA, BARE_NDPA] = [MULTI_STA_BA, NDPA].map(withoutFcs);

/** The JSON key of a frame that is laid out whole, and the format of all before its FCS. */
export function formatOf(
  type: string,
  primary80: number,
): ['trigger' | 'multiStaBa' | 'ndpa', Format] | undefined {
  if (type.endsWith('Trigger')) return ['trigger', bareTrigger(primary80)];
  if (type === 'Multi-STA BlockAck') return ['multiStaBa', BARE_MULTI_STA_BA];
  return type === 'NDPA' ? ['ndpa', BARE_NDPA] : undefined;
}

const bitsIn = (octets: Uint8Array) => bitsOfWords(octets.subarray(0, MAX_MPDU_OCTETS), 8);

/** Adds the FCS as the last field. What is wrong with it is a finding of the frame, and not of this word. */
function endedBy(word: Decoded, content: Uint8Array, fcs: Uint8Array): Decoded {
  if (fcs.length < FCS_OCTETS || content.length > MAX_MPDU_OCTETS)
    return { ...word, values: { ...word.values, fcs: null, fcsOk: null } };
  const [value, sent, wanted] = [
    viewOf(fcs).getUint32(0, true),
    hexOfOctets(fcs),
    hexOfOctets(withFcs(content).subarray(-FCS_OCTETS)),
  ];
  const meaning = sent === wanted ? 'Correct' : value ? `Wrong: should be ${wanted}` : 'Not computed';
  const { name, label } = FCS;
  return {
    ...word,
    bits: word.bits + bitText(bitsIn(fcs)),
    hex: word.hex + sent,
    values: { ...word.values, fcs: value, fcsOk: sent === wanted },
    fields: [
      ...word.fields,
      {
        name,
        path: name,
        label,
        lsb: word.bits.length,
        bits: FCS_BITS,
        role: 'check',
        value,
        meaning,
        ...citation(FCS_FIELD),
      },
    ],
  };
}

/** `fcs` is as much of it as was captured. */
export const decodeFrame = (format: Format, content: Uint8Array, fcs: Uint8Array) =>
  endedBy(decode(format, bitsIn(content)), content, fcs);

/** For a whole frame in which the capture shows no FCS. `isSaid` if it says that there is none. */
export function decodeUndeclared(format: Format, frame: Uint8Array, isSaid: boolean): Decoded {
  const [content, last] = [frame.subarray(0, -FCS_OCTETS), frame.subarray(-FCS_OCTETS)];
  const isWhole = (octets: Uint8Array) => !readVariant(format, bitsIn(octets))[1].cutAt;
  const asFcs = (finding: Finding) => {
    const word = decodeFrame(format, content, last);
    return { ...word, findings: [...word.findings, finding] };
  };
  if (hexOfOctets(withFcs(content).subarray(-FCS_OCTETS)) === hexOfOctets(last))
    return asFcs(note('fcs', 'The frame ends in its FCS, although the capture says that it has none.'));
  if (!isSaid && isWhole(content)) {
    if (last.every((octet) => !octet))
      return asFcs(
        note('fcs', 'The frame ends in four zeros, which are taken for an FCS that was not computed.'),
      );
    if (!isWhole(frame))
      return asFcs(
        error('fcs', 'The last four octets are neither whole fields nor the right FCS.', ASSUMED.writers),
      );
  }
  return decodeFrame(format, frame, new Uint8Array());
}

/** `frame` has no FCS. */
export function decodeHeader(frame: Uint8Array, phy?: string | null): Decoded {
  const format = PHY_MAC_HEADERS[phy ?? ''] ?? MAC_HEADER;
  const bits = bitsOfWords(frame.subarray(0, MAX_HEADER_OCTETS), 8);
  const [, { length, cutAt }] = readVariant(format, bits);
  return decode(format, cutAt ? bits : bits.subarray(0, length));
}
