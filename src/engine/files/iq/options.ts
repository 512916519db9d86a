import { InputError, quote } from '../../core/input-error';

/** What a file of samples may not say about itself. */
export interface IqOptions {
  rateHz?: number;
  /** Of a raw file, in SigMF's notation. */
  datatype?: string;
}

const MIN_RATE_HZ = 19e6;
const MAX_RATE_HZ = 2.56e9;

export const RAW_DATATYPES = ['cf32_le', 'ci16_le', 'ci8', 'cu8', 'cf64_le'];

export function checkRate(rateHz: number): number {
  if (rateHz >= MIN_RATE_HZ && rateHz <= MAX_RATE_HZ) return rateHz;
  const hint = rateHz > 0 && rateHz < 1e4 ? ` If that is in MS/s, write ${rateHz}e6.` : '';
  throw new InputError(
    `The sample rate is ${rateHz.toLocaleString('en-US')} Hz; it must be ${MIN_RATE_HZ / 1e6} to ${MAX_RATE_HZ / 1e6} MS/s, to hold a 20 MHz channel.${hint}`,
  );
}

/** Reads `20e6`, `20000000`, `20M`, `61.44 MS/s` or `1.28 GHz`. A bare number counts in `unitHz`, unless it is too large for that. */
export function parseRate(text: string, unitHz = 1): number {
  const [, digits, prefix] =
    /^\s*([\d.,_]+(?:e\+?\d+)?)\s*([kmg]?)(?:hz|s\/s|sps|sa\/s)?\s*$/i.exec(text) ?? [];
  const number = Number(digits?.replace(/_|,(?=\d{3}(\D|$))/g, '').replace(',', '.'));
  if (!(number > 0))
    throw new InputError(`${quote(text)} is not a sample rate. Write it like 20e6 or 61.44M.`);
  const factor = { k: 1e3, m: 1e6, g: 1e9 }[prefix.toLowerCase()] ?? (number < 1e4 ? unitHz : 1);
  return checkRate(Math.round(number * factor * 1e3) / 1e3);
}
