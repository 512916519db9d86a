import { decode } from '../../bits/decode';
import type { Decoded } from '../../bits/format';
import { indices, perObject } from '../../core/collections';
import { finish } from '../../core/work';
import { joined } from '../../dsp/complex';
import { dbOfPower } from '../../dsp/decibel';
import type { Recording } from '../../files/iq/recording';
import type { PlannedUser } from '../ppdu/loads';
import { planPpdu, type Plan } from '../ppdu/plan';
import { txVector } from '../ppdu/vector';
import { DataCodec, type Symbols } from '../spec/data/codec';
import { COPIES, DATA_TONES, ELR_RU, SIG_MAPPINGS, SIG_SYMBOLS } from '../spec/elr/structure';
import { demapField } from '../spec/ofdm/mapping';
import { combine, equalized, matchedBuffer, type Matched } from '../spec/ofdm/qam';
import type { DataLength } from '../spec/padding';
import { ELR_SIG } from '../spec/sig/elr-sig';
import type { Arrival } from './demodulator';
import { equalizePpdu } from './equalize';
import { picked } from './estimate';
import { decodeTerminated } from './symbols';
import type { UserReception } from './user';

const IN_A_COPY = indices(DATA_TONES);

/** A symbol's four copies, with their rotations undone. */
export const copiesIn = (symbol: Matched) =>
  COPIES.map(({ signs }, copy) =>
    combine(matchedBuffer(DATA_TONES), picked(symbol, IN_A_COPY, copy * DATA_TONES), signs),
  );

export const combined = (copies: Matched[]) =>
  copies.reduce((total, copy) => combine(total, copy), matchedBuffer(DATA_TONES));

/** Each of its symbols has its own tail. */
export function readElrSig(recording: Recording, arrival: Arrival): Decoded {
  const plan = planPpdu(txVector({ ppdu: 'elr', dataSymbols: 0 }));
  const ru = finish(equalizePpdu(recording, arrival, plan, plan.users))?.rus.get(ELR_RU);
  const halves = indices(SIG_SYMBOLS).flatMap((n) => {
    const copies = ru ? copiesIn(ru.symbolAt(n, 0, 1)[0]) : [];
    return [...decodeTerminated(demapField(SIG_MAPPINGS.slice(0, 1), [combined(copies)]))];
  });
  return decode(ELR_SIG, Uint8Array.from(halves));
}

/** The error power of received points. A faded tone counts less, and cannot hide the others. */
function errorShare(received: Matched[][], wanted: Symbols): number {
  let weight = 0;
  let error = 0;
  received.forEach(([{ re, im, weights }], symbol) => {
    const [points] = wanted[symbol];
    for (let k = 0; k < re.length; k++) {
      weight += weights[k];
      error +=
        ((re[k] - weights[k] * points.re[k]) ** 2 + (im[k] - weights[k] * points.im[k]) ** 2) / weights[k] ||
        0;
    }
  });
  return error / weight;
}

const SYMBOLS_SHOWN = 12;

/** What the four copies add. The SNRs are measured against what was decoded. */
export const combiningOf = perObject(
  ({ symbolAt, bits }: UserReception, { data }: Plan, { load }: PlannedUser) => {
    const codec = new DataCodec({ ...load, copies: undefined }, data as DataLength);
    const symbols = indices(codec.symbols).map((n) => copiesIn(symbolAt(n)[0]));
    const all = symbols.map((copies) => [combined(copies)]);
    const single = (copy: number) => symbols.map((copies) => [copies[copy]]);
    const decided = codec.modulate(bits);
    const snrDbOf = (some: Matched[][]) => -dbOfPower(Math.max(1e-15, errorShare(some, decided) || 0));
    return {
      /** What the lowest RU alone gives. */
      decodeFirstCopy: () => codec.psduOf(codec.demodulate(single(0))),
      copySnrsDb: COPIES.map((_, copy) => snrDbOf(single(copy))),
      combinedSnrDb: snrDbOf(all),
      constellations: Object.entries({ 'One copy': single(0), 'Four combined': all }).map(([name, some]) => ({
        name,
        points: joined(some.slice(0, SYMBOLS_SHOWN).flat().map(equalized)),
      })),
    };
  },
);
