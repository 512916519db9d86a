import { bitsOfWords, octetsOf, readUnsigned, type Bits } from '../../../bits/bits';
import { decode } from '../../../bits/decode';
import type { Decoded, Value } from '../../../bits/format';
import { withUnknown } from '../../../bits/unknown';
import { indices, sameJson } from '../../../core/collections';
import { error, info, warning, type Finding } from '../../../core/finding';
import { listed } from '../../../core/words';
import { ELR_SIG } from '../sig/elr-sig';
import { U_SIG } from '../u-sig/formats';
import { named, readerOf } from './field-table';
import { U_SIG_COMMON, U_SIG_FIRST_BIT } from './radiotap-fields';
import { ASSUMED, RADIOTAP } from './sources';

// The TLVs that hold a SIG field's bits as they were on the air, and so are read with its own format.

const COMMON_BITS = 20;
const U_SIG_BITS = 52;
const CRC_BIT = 42;
const CHECKED_BITS = 46;
const [BAD_CRC, VALIDATE_CHECKED, VALIDATE_OK] = [5, 6, 7];
const SOURCE = RADIOTAP.at('U-SIG');

/** The bits that pick a layout or change a meaning: the lowest of the version, UL/DL, the type and Co-BF/Co-SR. */
const SELECTORS = [0, 6, 26, 27, 28];
const CO_BIT = 28;

function wordsIn(bytes: Uint8Array, words: number): Bits {
  const bits = new Uint8Array(32 * words);
  bits.set(bitsOfWords(bytes.subarray(0, 4 * words), 8));
  return bits;
}

/** The word under each setting of the selectors that are unknown, and of the other unknown bits all 0 or all 1. */
function readings(bits: Bits, known: Bits): Decoded[] {
  const open = SELECTORS.filter((bit) => !known[bit]);
  return indices(2 ** open.length).flatMap((setting) =>
    [0, 1].map((fill) => {
      const filled = bits.map((bit, n) => (known[n] ? bit : n < 3 ? 0 : fill));
      open.forEach((bit, n) => (filled[bit] = ((setting >> n) & 1) ^ Number(bit === CO_BIT)));
      return decode(U_SIG, filled);
    }),
  );
}

/** Writers know whole fields, so a layout that splits the known bits, or has a reserved type, is the less likely. */
const misfitOf = ({ fields }: Decoded, known: Bits) =>
  fields.filter(
    ({ lsb, bits, name, meaning }) =>
      new Set(known.subarray(lsb, lsb + bits)).size > 1 || (name === 'ppduType' && meaning === 'Reserved'),
  ).length;

/** What all the readings agree on. */
function agreed([first, ...others]: Decoded[], known: Bits): Decoded {
  const alike = others.filter(({ variant }) => variant === first.variant);
  const values = Object.entries(first.values).map(([key, value]) => [
    key,
    (first.fields.some(({ name }) => name === key) ? alike : others).every((one) =>
      sameJson(one.values[key], value),
    )
      ? value
      : null,
  ]);
  const fields = first.fields.map((field) => {
    const twins = others.flatMap((one) => one.fields.filter(({ name }) => name === field.name));
    const meanings = [...new Set([field, ...twins].map(({ meaning }) => meaning))];
    return meanings.length > 1
      ? { ...field, meaning: meanings.length > 2 ? '' : listed(meanings), pattern: undefined }
      : field;
  });
  const findings = first.findings.filter(({ message }) =>
    alike.every((one) => one.findings.some((other) => other.message === message)),
  );
  return withUnknown(
    { ...first, values: Object.fromEntries(values), fields, findings },
    (bit) => known[bit] === 1,
  );
}

/** What followed the U-SIG. A `sound` PSDU has an MPDU with the right FCS. */
export type Psdu = 'none' | 'sound' | 'unchecked';

/** What the receiver's flags add to the word. Some drivers set them where the word itself shows that all is well. */
function* reported(tlv: Bits, word: Decoded, known: Bits, crcOk: Value, psdu: Psdu): Generator<Finding> {
  if (tlv[BAD_CRC]) {
    const proof = crcOk
      ? 'the CRC is right'
      : crcOk === null && psdu === 'sound' && "the frame's FCS is right";
    yield proof
      ? info(
          'crc',
          `The header flags a bad U-SIG CRC, but ${proof}. ath12k sets that flag for a good one.`,
          ASSUMED.drivers,
        )
      : error('crc', 'The receiver reports a bad U-SIG CRC.', SOURCE);
  }
  if (tlv[VALIDATE_CHECKED] <= tlv[VALIDATE_OK]) return;
  const hasAllBits = !known.subarray(COMMON_BITS, CRC_BIT).includes(0);
  yield hasAllBits && word.fields.every(({ role, meaning }) => role !== 'validate' || meaning === 'Passes')
    ? info(
        '',
        "The header flags a Validate bit that fails, but all pass. Intel's driver does so for ELR.",
        ASSUMED.drivers,
      )
    : warning('', 'The receiver reports a Validate bit that fails.', SOURCE);
}

export function decodeUSigTlv(bytes: Uint8Array, psdu: Psdu = 'unchecked'): Decoded {
  const tlv = wordsIn(bytes, 3);
  const word = decodeUSigBits(tlv, psdu);
  const [crcAt, maskAt] = [32, 64].map((first) => first + CRC_BIT - COMMON_BITS);
  // Without a PSDU, Intel's drivers put their one bit for a good CRC in the CRC's place, and leave the tail unknown.
  const holdsFlag =
    psdu === 'none' && readUnsigned(tlv, crcAt, 4) === 1 && readUnsigned(tlv, maskAt, 10) === 15;
  if (!holdsFlag || word.values.crcOk === true) return word;
  const unchecked = decodeUSigBits(tlv.fill(0, crcAt, 64).fill(0, maskAt), psdu);
  const message =
    "The CRC field holds 1, as Intel's drivers write to say that the CRC was good. It is not the CRC.";
  return { ...unchecked, findings: [...unchecked.findings, info('crc', message, ASSUMED.drivers)] };
}

function decodeUSigBits(tlv: Bits, psdu: Psdu): Decoded {
  const [value, mask] = [tlv.subarray(32, 64), tlv.subarray(64)];
  const bits = Uint8Array.of(...tlv.subarray(U_SIG_FIRST_BIT, 32), ...value);
  const known = Uint8Array.of(...new Uint8Array(COMMON_BITS), ...mask);
  for (const [lsb, field, flag = 0] of U_SIG_COMMON.entries)
    known.fill(tlv[flag], lsb - U_SIG_FIRST_BIT, lsb - U_SIG_FIRST_BIT + field.bits);

  const all = readings(bits, known);
  const least = Math.min(...all.map((one) => misfitOf(one, known)));
  const word = agreed(
    all.filter((one) => misfitOf(one, known) === least),
    known,
  );
  const isCheckable = !known.subarray(0, CHECKED_BITS).includes(0);
  const crcOk = isCheckable ? word.values.crcOk : null;
  const variants = new Set(all.map(({ variant }) => variant));
  const notes: (Finding | false)[] = [
    !isCheckable && info('crc', 'Not all bits of the U-SIG are known, so its CRC cannot be checked.', SOURCE),
    variants.size > 1 &&
      info(
        '',
        `The bits that pick the U-SIG's layout are not all known. It is read as ${word.variant}.`,
        ASSUMED.uSigLayout,
      ),
    value.some((bit, n) => bit > mask[n]) &&
      info('', 'The U-SIG has value bits outside its mask. They are ignored.', SOURCE),
    ...reported(tlv, word, known, crcOk, psdu),
  ];
  return {
    ...word,
    values: { ...word.values, crcOk },
    fields: word.fields.map((field) =>
      field.role === 'check' && !isCheckable ? { ...field, meaning: 'Not checked' } : field,
    ),
    findings: [
      ...word.findings.filter(({ path }) => isCheckable || path !== 'crc'),
      ...notes.filter((note) => note !== false),
    ],
  };
}

/** All of it known, or only the version-independent fields and the bits from B20 on that `mask` has. */
export function encodeUSigTlv(bits: Bits, mask = 2 ** 32 - 1): Uint8Array {
  const tlv = wordsIn(new Uint8Array(), 3).fill(1, 0, U_SIG_COMMON.entries.length);
  tlv.set(bitsOfWords([mask], 32), 64);
  tlv.set(
    bits.subarray(0, U_SIG_BITS).map((bit, n) => (n < COMMON_BITS ? bit : bit & tlv[64 + n - COMMON_BITS])),
    U_SIG_FIRST_BIT,
  );
  return octetsOf(tlv);
}

const ELR_SYMBOL_BITS = 24;
const ELR = { crcChecked: 12, markKnown: 16, crcOk: 31 };

/** For an index. It gives -1 if the MCS is unknown. */
export const elrMcsOf = readerOf({ bits: 128, entries: [[32 + 2, named('mcs', 'MCS', 1), 2]] }, 'mcs');

/** The flags of the TLV come in the order of ELR-SIG's fields. */
export function decodeElrTlv(bytes: Uint8Array): Decoded {
  const tlv = wordsIn(bytes, 4);
  const symbols = [1, 2].map((n) => tlv.subarray(32 * n, 32 * n + ELR_SYMBOL_BITS));
  const whole = decode(ELR_SIG, Uint8Array.of(...symbols[0], ...symbols[1]));
  const word = withUnknown(whole, (bit) => tlv[whole.fields.findLastIndex(({ lsb }) => lsb <= bit)] === 1);
  const unchecked = [1, 2]
    .filter((n) => word.bits.substr((n - 1) * ELR_SYMBOL_BITS, 18).includes('?'))
    .map((n) => `crc${n}`);
  const failed = [1, 2].filter((n) => tlv[ELR.crcChecked + n - 1] > tlv[32 * n + ELR.crcOk]);
  return {
    ...word,
    values: {
      ...word.values,
      symbols: word.values.symbolsMinus1 === null ? null : word.values.symbols,
      crcOk: unchecked.length ? null : word.values.crcOk,
      markBssColor: tlv[ELR.markKnown] ? readUnsigned(tlv, 96, 6) : null,
    },
    fields: word.fields.map((field) =>
      unchecked.includes(field.name) ? { ...field, meaning: 'Not checked' } : field,
    ),
    findings: [
      ...word.findings.filter(({ path }) => !unchecked.includes(path)),
      ...failed.map((n) =>
        error(`crc${n}`, `The receiver reports a bad CRC in ELR-SIG-${n}.`, ASSUMED.uhrTlvs),
      ),
    ],
  };
}

export function encodeElrTlv(bits: Bits, markBssColor?: number): Uint8Array {
  const tlv = wordsIn(new Uint8Array(), 4).fill(1, 0, ELR.crcChecked);
  for (const n of [1, 2]) tlv.set(bits.subarray((n - 1) * ELR_SYMBOL_BITS, n * ELR_SYMBOL_BITS), 32 * n);
  tlv[ELR.markKnown] = Number(markBssColor !== undefined);
  tlv.set(bitsOfWords([markBssColor ?? 0], 6), 96);
  return octetsOf(tlv);
}
