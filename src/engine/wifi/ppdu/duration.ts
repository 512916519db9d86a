import { ELR_LTF, elrLengthOf, FIELDS_BEFORE_DATA } from '../spec/elr/structure';
import { durationOf, field, LEGACY_FIELDS, type PpduField } from '../spec/fields';
import { nonHtSymbols } from '../spec/non-ht';
import {
  dataLengthOf,
  extensionUsOf,
  signalledLength,
  wholeSymbols,
  type DataLength,
  type Load,
} from '../spec/padding';
import {
  ALL_GI_LTF,
  dataSymbolNs,
  LEGACY_SYMBOL_NS,
  ltfSymbolNs,
  splitRest,
  stfNs,
  type GiLtf,
} from '../spec/timing';
import { formatOf, hasData, isCoordinated, isHe, type TxVector } from './vector';

const ELR_EXTENSION_US = 8;

export const giLtfOf = ({ ppdu, giLtf }: TxVector): GiLtf =>
  ppdu === 'elr' ? ELR_LTF.giLtf : ALL_GI_LTF[giLtf];

export const symbolNsOf = (vector: TxVector) =>
  vector.ppdu === 'non-ht' ? LEGACY_SYMBOL_NS : dataSymbolNs(giLtfOf(vector));

/** Undefined for a PPDU without a Data field. */
export function dataLengthFor(vector: TxVector, loads: Load[]): DataLength | undefined {
  const { ppdu, dataSymbols, ldpcExtra } = vector;
  if (!hasData(vector)) return undefined;
  if (ppdu === 'non-ht') return wholeSymbols(nonHtSymbols(loads[0].payloadOctets, vector.rateMbps));
  if (dataSymbols === null)
    return ppdu === 'elr'
      ? elrLengthOf(loads[0])
      : dataLengthOf(loads, isCoordinated(vector) ? vector.coordination : 'none');
  return ppdu === 'elr'
    ? wholeSymbols(dataSymbols, ldpcExtra && loads[0].coding !== 'bcc')
    : signalledLength(dataSymbols, vector.paddingFactor, ldpcExtra);
}

export function extensionNsFor(vector: TxVector, data?: DataLength): number {
  const { ppdu, extensionUs } = vector;
  if (ppdu === 'non-ht' || ppdu === 'er') return 0;
  if (extensionUs !== null) return 1000 * extensionUs;
  if (!data) return vector.bandwidth === 320 ? 8000 : 4000;
  return 1000 * (ppdu === 'elr' ? ELR_EXTENSION_US : extensionUsOf(vector.nominalPaddingUs, data));
}

/** All the fields before the Data field. */
export function preambleFields(vector: TxVector, sigSymbols: number, ltfCount: number): PpduField[] {
  const { ppdu } = vector;
  if (ppdu === 'non-ht') return LEGACY_FIELDS;
  if (ppdu === 'elr') return FIELDS_BEFORE_DATA;
  const format = formatOf(vector);
  const isRepeated = ppdu === 'er' || ppdu === 'he-er-su';
  const first = [
    ...LEGACY_FIELDS,
    field('RL-SIG', 1),
    field(isHe(vector) ? 'HE-SIG-A' : 'U-SIG', isRepeated ? 4 : 2),
  ];
  if (ppdu === 'er') return [...first, { name: 'Undefined', durationNs: 1000 * vector.restUs }];
  return [
    ...first,
    ...(sigSymbols ? [field(`${format}-SIG`, sigSymbols)] : []),
    field(`${format}-STF`, 1, stfNs(ppdu === 'tb')),
    field(`${format}-LTF`, ltfCount, ltfSymbolNs(giLtfOf(vector))),
  ];
}

/** The Data field and the packet extension, where there are any. */
export const closingFields = (vector: TxVector, symbols: number, extensionNs: number): PpduField[] =>
  [field('Data', symbols, symbolNsOf(vector)), field('PE', 1, extensionNs)].filter(
    ({ durationNs }) => durationNs > 0,
  );

/** How a receiver gets the Data field and the extension back from the time that L-SIG or a Trigger gives. */
export function splitAfter(vector: TxVector, preamble: PpduField[], claimedNs: number, disambiguity: number) {
  const { symbols, extensionNs } = splitRest(
    claimedNs - durationOf(preamble),
    symbolNsOf(vector),
    disambiguity,
  );
  return { dataSymbols: symbols, extensionUs: extensionNs / 1000 };
}
