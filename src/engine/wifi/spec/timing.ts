/** IEEE 802.11be, timing-related constants. */
export const LEGACY_SYMBOL_NS = 4000;
export const LEGACY_GI_NS = 800;
export const LEGACY_FFT_NS = 3200;
export const DATA_FFT_NS = 12_800;

/** L-STF, L-LTF and L-SIG. */
export const LEGACY_NS = 20_000;

/** What a 12-bit L-SIG LENGTH can cover. */
export const MAX_PPDU_NS = 5_484_000;

/** By the code of the GI+LTF Size field. */
export const GI_LTF = [
  { size: 2, giNs: 800 },
  { size: 2, giNs: 1600 },
  { size: 4, giNs: 800 },
  { size: 4, giNs: 3200 },
] as const;

/** HE SU and TB PPDUs may also have the 1x LTF. These go on from the codes above. */
export const ALL_GI_LTF = [...GI_LTF, { size: 1, giNs: 800 }, { size: 1, giNs: 1600 }] as const;
export type GiLtf = (typeof ALL_GI_LTF)[number];

export const giLtfName = ({ size, giNs }: GiLtf) => `${size}x LTF, ${giNs / 1000} µs GI`;
export const ltfSymbolNs = ({ size, giNs }: GiLtf) => (size * DATA_FFT_NS) / 4 + giNs;
export const dataSymbolNs = ({ giNs }: GiLtf) => DATA_FFT_NS + giNs;

/** By the code of the Number Of LTF Symbols field. */
export const LTF_COUNTS = [1, 2, 4, 6, 8] as const;

export const ltfCountFor = (streams: number) => LTF_COUNTS.find((count) => count >= streams) ?? 8;

/** The L-SIG LENGTH of a PPDU from EHT on: a multiple of 3, which keeps a 6 Mb/s receiver off the air as long. */
export const lSigLengthOf = (ppduNs: number) => 3 * Math.ceil((ppduNs - LEGACY_NS) / LEGACY_SYMBOL_NS) - 3;

/** Whether rounding and the extension together could be taken for one more symbol. */
export const isAmbiguous = (ppduNs: number, extensionNs: number, symbolNs: number) =>
  extensionNs + Math.ceil(ppduNs / LEGACY_SYMBOL_NS) * LEGACY_SYMBOL_NS - ppduNs >= symbolNs;

/** How a receiver divides the time that L-SIG leaves after the preamble. */
export function splitRest(restNs: number, symbolNs: number, disambiguity: number) {
  const symbols = Math.max(0, Math.floor(restNs / symbolNs) - disambiguity);
  const extensionNs = Math.max(
    0,
    Math.floor((restNs - symbols * symbolNs) / LEGACY_SYMBOL_NS) * LEGACY_SYMBOL_NS,
  );
  return { symbols, extensionNs };
}

export const BANDS_GHZ = [2.4, 5, 6] as const;
export type Band = (typeof BANDS_GHZ)[number];

/** Silence that counts towards TXTIME. */
export const signalExtensionNs = (band: Band) => (band === 2.4 ? 6000 : 0);

/** Between a Trigger's TXTIME and its answers. */
export const sifsNs = (band: Band) => 16_000 - signalExtensionNs(band);

export const stfNs = (isTriggerBased: boolean) => (isTriggerBased ? 8000 : 4000);
