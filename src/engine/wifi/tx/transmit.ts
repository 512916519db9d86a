import { indices, sum } from '../../core/collections';
import { within, type Work } from '../../core/work';
import { accumulate, complexBuffer, joined, partOf, rotate, type ComplexBuffer } from '../../dsp/complex';
import { amplitudeOfDb } from '../../dsp/decibel';
import { seededRandom, type Random } from '../../dsp/random';
import type { PlannedUser } from '../ppdu/loads';
import { codecOf, type Plan, type Transmitter } from '../ppdu/plan';
import { gridOf, tonesOf, type RuTones } from '../ppdu/tones';
import { isCoSr } from '../ppdu/vector';
import { imPilotsOf } from '../spec/data/layout';
import { MARK_MAPPINGS, markBits } from '../spec/elr/mark';
import { COPIES, SIG_MAPPINGS } from '../spec/elr/structure';
import { channelRotation } from '../spec/ofdm/legacy';
import { mapSymbol } from '../spec/ofdm/mapping';
import { CHAIN_SHIFTS_NS, STREAM_SHIFTS_NS } from '../spec/ofdm/shifts';
import { FIRST_SIG_SYMBOL } from '../spec/sig/mappings';
import { ltfSymbolNs } from '../spec/timing';
import { impair, NO_IMPAIRMENTS, type Impairments } from './impair';
import { writeLegacyTraining, writeSig } from './preamble';
import { ltfParts, writeStf, type Lane } from './training';
import { Chain, realOn, type SymbolShape, type ToneValues } from './writer';

/** What one user is sent. A short PSDU is filled with zeros, and a long one is cut. */
export interface Payload {
  psdu: Uint8Array;
  /** The first scrambled bits, the first lowest. */
  seed: number;
}

export interface SendOptions {
  /** 20 MS/s times a power of two, and at least the bandwidth. */
  rateMhz: number;
  /** By the plan's users. Without them the samples end before the Data field. */
  payloads?: Payload[];
  /** The transition time between symbols. */
  windowNs?: number;
  impairments?: Impairments;
  /** For the phase noise. */
  random?: Random;
}

/** A radio gives every tone the same power, and shares it among the tone's streams. Its chains have a mean power of 1. */
function lanesOf(plan: Plan, { users, streams }: Transmitter): Lane[][] {
  const tones = new Map(users.map((user) => [user.ru, tonesOf(plan, user)]));
  const toneCount = sum([...tones.values()].map((one) => one.tones.length));
  const lanes = users.flatMap((user) => {
    const ownStreams = sum(users.map(({ ru, load }) => (ru === user.ru ? load.streamBits.length : 0)));
    const amplitude = Math.sqrt(streams.length / Math.min(ownStreams, streams.length) / toneCount);
    const own = tones.get(user.ru) as RuTones;
    return user.load.streamBits.map((_, n): Lane => ({
      user,
      tones: own,
      stream: user.firstStream + n,
      amplitude,
    }));
  });
  return streams.map((stream) => lanes.filter((lane) => lane.stream === stream));
}

/** Motion #215: each radio counts its own chains for the shifts of these fields. */
function writeFirstFields(chain: Chain, plan: Plan, radio: Transmitter, position: number): void {
  const { ppdu, bandwidth, bssColor } = plan.vector;
  const { channels, streams, uSigs, sigs } = radio;
  const shiftNs = CHAIN_SHIFTS_NS[streams.length][position];
  const carrier = { bandwidth, channels, shiftNs, hasEdgeTones: ppdu !== 'non-ht' };
  const mark = { name: 'ELR-Mark', firstSymbol: FIRST_SIG_SYMBOL, mappings: MARK_MAPPINGS, channels };
  writeLegacyTraining(chain, carrier, gridOf(plan).ltf.boost);
  for (const contents of [
    [plan.lSig],
    uSigs,
    ppdu === 'elr' ? [{ ...mark, coded: markBits(bssColor) }] : sigs,
  ])
    writeSig(chain, carrier, contents);
}

/** `symbol` counts from the first after the LTF. */
function symbolParts(
  { vector, channels }: Plan,
  lane: Lane,
  values: ComplexBuffer,
  symbol: number,
): ToneValues[] {
  const { tones, amplitude: gain } = lane;
  const parts = [
    { tones: tones.dataTones, values, gain },
    { ...realOn(tones.pilots, tones.pilotsAt(symbol)), gain },
  ];
  if (vector.ppdu !== 'non-ht') return parts;
  // A duplicate keeps the rotations of its preamble.
  return parts.flatMap((part) =>
    channels.map((channel, n) => {
      const [from, to] = [n, n + 1].map((edge) => (edge * part.tones.length) / channels.length);
      const phase = channelRotation(vector.bandwidth, channel);
      return { tones: part.tones.slice(from, to), values: partOf(part.values, from, to), gain, phase };
    }),
  );
}

/** Each data symbol of one user, by stream, with any IM pilots. */
function* dataOf(plan: Plan, user: PlannedUser, { psdu, seed }: Payload): Generator<ComplexBuffer[], void> {
  const codec = codecOf(plan, user);
  if (!codec) return;
  const imPilots = user.firstStream ? [] : imPilotsOf(codec.layout);
  for (const coded of codec.codedSymbols(codec.frame(psdu, seed))) {
    const streams = codec.map(coded);
    for (const at of imPilots) streams[0].re[at] = 1;
    yield streams;
  }
}

/** From the STF on. */
function* writeRest(chains: Chain[], plan: Plan, radio: Transmitter, payloads?: Payload[]): Work<void> {
  const { ppdu } = plan.vector;
  const { fftNs, giNs, ltf, leadSymbols } = gridOf(plan);
  const lanes = lanesOf(plan, radio);
  let last: { parts: ToneValues[][]; shape: SymbolShape } | undefined;
  const write = (parts: ToneValues[][], shape: SymbolShape) => {
    last = { parts, shape };
    chains.forEach((chain, c) =>
      chain.write(parts[c], { ...shape, shiftNs: STREAM_SHIFTS_NS[radio.streams[c]] }),
    );
  };

  if (ppdu !== 'non-ht') {
    chains.forEach((chain, c) => writeStf(chain, plan, lanes[c], ltf.boost));
    const parts = lanes.map((own) => ltfParts(plan, own));
    const shape = { fftNs, giNs, durationNs: ltfSymbolNs(plan.giLtf), amplitude: ltf.boost };
    for (const n of indices(ltf.count))
      write(
        parts.map((own) => own[n]),
        shape,
      );
  }
  const shape = { fftNs, giNs, durationNs: plan.symbolNs, amplitude: 1 };
  for (const n of indices(leadSymbols)) {
    const copies = COPIES.map(({ signs }) => mapSymbol({ ...SIG_MAPPINGS[n], signs }, radio.sigs[0].coded));
    write([symbolParts(plan, lanes[0][0], joined(copies), n)], shape);
  }
  if (!payloads) return;

  const sources = new Map(
    radio.users.map((user) => [user, dataOf(plan, user, payloads[plan.users.indexOf(user)])]),
  );
  const symbols = plan.data?.symbols ?? 0;
  for (let n = 0; n < symbols; n++) {
    const values = new Map([...sources].map(([user, source]) => [user, source.next().value ?? []]));
    const partsOf = (lane: Lane) => {
      const own = values.get(lane.user) as ComplexBuffer[];
      return symbolParts(plan, lane, own[lane.stream - lane.user.firstStream], leadSymbols + n);
    };
    write(
      lanes.map((own) => own.flatMap(partsOf)),
      shape,
    );
    yield n / symbols;
  }
  // The extension may hold anything of the data's power and spectrum, so the last symbol goes on.
  if (last && plan.extensionNs && ppdu !== 'elr')
    write(last.parts, {
      ...last.shape,
      giNs: last.shape.giNs - last.shape.durationNs,
      durationNs: plan.extensionNs,
    });
}

/** The chains of one radio, in the order of its streams. With payloads they last TXTIME. */
export function* transmitFrom(plan: Plan, radio: Transmitter, options: SendOptions): Work<ComplexBuffer[]> {
  const { rateMhz, payloads, windowNs, impairments = NO_IMPAIRMENTS, random = seededRandom(0) } = options;
  const durationNs = payloads ? plan.txtimeNs : plan.preambleNs;
  const chains = radio.streams.map(() => new Chain(durationNs, rateMhz, windowNs));
  chains.forEach((chain, position) => writeFirstFields(chain, plan, radio, position));
  if (plan.vector.ppdu !== 'er') yield* within(0, 0.9, writeRest(chains, plan, radio, payloads));
  const sentNs = plan.ppduNs - (plan.vector.ppdu === 'elr' ? plan.extensionNs : 0);
  const onAir = chains.map(({ samples }) => partOf(samples, 0, Math.round((sentNs * rateMhz) / 1000)));
  yield* within(0.9, 1, impair(onAir, rateMhz, impairments, random));
  return chains.map(({ samples }) => samples);
}

/**
 * The sum of all radios, by stream. The stations of a TB PPDU arrive with the same power on each tone, and together have
 * a power of 1. In Co-SR, the shared AP is `otherApDb` from the sharing one.
 */
export function* transmitAll(
  plan: Plan,
  options: SendOptions & { otherApDb?: number },
): Work<ComplexBuffer[]> {
  const { transmitters, vector } = plan;
  const tonesIn = (users: PlannedUser[]) =>
    sum([...new Set(users.map(({ ru }) => ru))].map((ru) => ru.tones.length));
  const gainOf = (radio: Transmitter, n: number) =>
    isCoSr(vector)
      ? amplitudeOfDb(n * (options.otherApDb ?? 0))
      : Math.sqrt(tonesIn(radio.users) / tonesIn(plan.users) || 1);
  const sums: ComplexBuffer[] = [];
  for (const [n, radio] of transmitters.entries()) {
    const chains = yield* within(
      n / transmitters.length,
      (n + 1) / transmitters.length,
      transmitFrom(plan, radio, options),
    );
    const gain = gainOf(radio, n);
    radio.streams.forEach((stream, c) => {
      if (sums[stream]) accumulate(sums[stream], chains[c], gain);
      else sums[stream] = gain === 1 ? chains[c] : rotate(chains[c], 0, 0, gain);
    });
  }
  const { length } = sums[sums.length - 1].re;
  return Array.from(sums, (samples) => samples ?? complexBuffer(length));
}
