import { readUnsigned, type Bits } from '../../bits/bits';
import { decode } from '../../bits/decode';
import type { Decoded } from '../../bits/format';
import { TAIL_BITS } from '../../coding/convolutional';
import { viterbiDecode } from '../../coding/viterbi';
import { indices } from '../../core/collections';
import { mapInTurn, within, type Work } from '../../core/work';
import { accumulate, complexBuffer, partOf, rotate, type ComplexBuffer } from '../../dsp/complex';
import { resample } from '../../dsp/resample';
import { detect, type Chain } from '../cir/detect';
import { estimateCir, TAPS_PER_ELEMENT } from '../cir/estimate';
import { preambleCode, pulseCount, sfdSequence } from '../codes';
import { BURSTS, burstChips } from '../packet/rates';
import { PHR } from '../phr';
import { OSR } from '../units';
import { acquire, correlateSymbols, turnPerSymbol, type Acquired } from './acquire';
import { RADIANS_PER_PPM } from './air';
import { dataDemodulator, equaliser } from './demodulate';
import { DATA_ONLY, type LinkConfig } from './lab';

/** All that the receiver is told. */
export type Agreed = Pick<
  LinkConfig,
  'format' | 'codeIndex' | 'psr' | 'sfd' | 'ssr' | 'segments' | 'rateMbps' | 'cirFrom'
>;

/** The strongest path is put at this tap of each CIR, so that earlier ones have room. */
export const STRONGEST_TAP = 64;

const THRESHOLD_DB = 12;

/** The CIRs are scaled up, because detection takes them as whole numbers. */
export const UNIT_LSB = 10_000;

/** The symbols before the PHR that its equaliser is made from. */
const TRAINING_SYMBOLS = 32;

export interface Reception extends Acquired {
  /** Segment by segment, antenna by antenna. */
  chains: Chain[];
  phr?: { word: Decoded; status: 'correct' | 'corrected' | 'damaged' };
  octets?: number[];
  soft: Float32Array;
  /** Where the receiver takes each field to start, in its own samples; then where the last one ends. */
  fields: { name: string; sample: number }[];
}

/** SECDED mends one wrong bit and notices two. */
export function checkPhr(bits: Bits): NonNullable<Reception['phr']> {
  const word = decode(PHR, bits);
  if (word.values.secdedOk) return { word, status: 'correct' };
  const mended = indices(bits.length)
    .map((n) => decode(PHR, bits.with(n, 1 - bits[n])))
    .find(({ values }) => values.secdedOk);
  return mended ? { word: mended, status: 'corrected' } : { word, status: 'damaged' };
}

function readData(soften: (codedBits: number) => Float32Array) {
  const codedBits = (bits: number) => 2 * (bits + TAIL_BITS);
  const phrSoft = soften(codedBits(PHR.length ?? 0));
  const phr = checkPhr(viterbiDecode(phrSoft));
  if (phr.status === 'damaged') return { phr, soft: phrSoft };
  const length = Number(phr.word.values.payloadOctets);
  const soft = soften(codedBits(8 * length));
  const bits = viterbiDecode(soft);
  return {
    phr,
    octets: indices(length).map((n) => readUnsigned(bits, 8 * n, 8)),
    soft: Float32Array.from([...phrSoft, ...soft]),
  };
}

export function* receive(samples: ComplexBuffer[], agreed: Agreed): Work<Reception | 'no packet' | 'no SFD'> {
  const [code, sfd] = [preambleCode(agreed.codeIndex), sfdSequence(agreed.sfd)];
  const acquired = acquire(samples[0], code, sfd, agreed.psr);
  if (typeof acquired === 'string') return acquired;

  // From here on, time is the transmitter's, and starts with the first SYNC symbol that was heard.
  const period = code.length * TAPS_PER_ELEMENT;
  const pulses = pulseCount(code);
  const step = 1 / (1 + acquired.offsetPpm * 1e-6);
  let at = (acquired.syncSymbols + sfd.length) * period;
  const origin = acquired.afterSfd - (at + STRONGEST_TAP) * step;
  const retimed = mapInTurn(samples, (antenna) =>
    rotate(
      resample(antenna, origin, step, Math.ceil(antenna.re.length - origin)),
      0,
      -acquired.offsetPpm * RADIANS_PER_PPM * step,
    ),
  );
  const streams = yield* within(0, 0.6, retimed);

  /** One CIR an antenna from equal symbols, with the phase that the last of them had. */
  const estimate = (start: number, symbols: number, echoSymbols = 0): Chain[] => {
    const turn = turnPerSymbol(correlateSymbols(streams[0], code, start + STRONGEST_TAP, period, symbols));
    return streams.map((stream) => {
      const folded = complexBuffer(period);
      for (const k of indices(symbols + echoSymbols)) {
        const [gain, phase] = [UNIT_LSB / symbols / pulses, turn * (symbols - k)];
        const symbol = partOf(stream, start + k * period, start + (k + 1) * period);
        accumulate(folded, symbol, gain * Math.cos(phase), gain * Math.sin(phase));
      }
      return detect(estimateCir(folded, code), THRESHOLD_DB);
    });
  };

  const fields = [
    { name: 'SYNC', at: at - (sfd.length + agreed.psr) * period },
    { name: 'SFD', at: at - sfd.length * period },
  ];
  const sensChains: Chain[] = [];
  const readSens = () => {
    fields.push({ name: 'SENS', at });
    for (let segment = 0; segment < agreed.segments; segment++, at += (1 + agreed.ssr) * period)
      sensChains.push(...estimate(at + period, agreed.ssr, 1));
  };

  let data: Partial<ReturnType<typeof readData>> = {};
  if (agreed.format < 2) readSens();
  yield 0.7;
  if (agreed.format !== 0) {
    const [end, available] =
      agreed.format === 1 ? [at, agreed.ssr - 1] : [acquired.syncSymbols * period, acquired.syncSymbols];
    const symbols = Math.min(TRAINING_SYMBOLS, available);
    const training = estimate(end - symbols * period, symbols);
    if (agreed.format === 1) at += period;
    const burst = BURSTS[agreed.rateMbps];
    const weights = equaliser(training, training[0].noisePower * symbols * pulses);
    data = readData(dataDemodulator(streams, weights, code, burst, at));
    const samplesPerBit = 2 * OSR * burstChips(burst);
    fields.push({ name: 'PHR', at });
    if (data.octets)
      fields.push({ name: 'Payload', at: at + 2 * ((PHR.length ?? 0) + TAIL_BITS) * samplesPerBit });
    at += (data.soft?.length ?? 0) * samplesPerBit;
  }
  yield 0.9;
  // Without the payload's length, the SENS field of SENS2 cannot be found.
  if (agreed.format === 2 && data.octets && at + agreed.segments * agreed.ssr * period < streams[0].re.length)
    readSens();

  const fromSync = agreed.cirFrom === 'sync' || agreed.format === DATA_ONLY;
  return {
    ...acquired,
    ...data,
    soft: data.soft ?? new Float32Array(),
    chains: fromSync ? estimate(0, acquired.syncSymbols) : sensChains,
    fields: [...fields, { name: '', at }].map(({ name, at: sample }) => ({
      name,
      sample: origin + (sample + STRONGEST_TAP) * step,
    })),
  };
}
