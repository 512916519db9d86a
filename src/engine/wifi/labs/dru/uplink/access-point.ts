import { bitsOfWords } from '../../../../bits/bits';
import { frameCheck } from '../../../../coding/crc';
import { indices, sum } from '../../../../core/collections';
import {
  accumulate,
  angleOf,
  complexBuffer,
  copyOf,
  innerProduct,
  joined,
  partOf,
  rotate,
  type ComplexBuffer,
} from '../../../../dsp/complex';
import { dbOfPower } from '../../../../dsp/decibel';
import { fft } from '../../../../dsp/fft';
import { binsOf, turnTones } from '../../../rx/estimate';
import { equalizer, estimateStreams, whiteNoise } from '../../../rx/mimo';
import { Drift, PilotTracker } from '../../../rx/tracker';
import { TONE_KHZ } from '../../../spec/band';
import { errorShare, type Symbols } from '../../../spec/data/codec';
import { durationOf } from '../../../spec/fields';
import { MCS } from '../../../spec/mcs';
import { demapQam, equalized, mapQam, type Matched } from '../../../spec/ofdm/qam';
import { ltfPhase } from '../../../spec/ofdm/training';
import { DATA_FFT_NS, dataSymbolNs } from '../../../spec/timing';
import { FCS_OCTETS, fieldsBeforeData, GI_LTF } from './allocation';
import type { Assignment, Orders } from './assignment';

const SYMBOL_US = dataSymbolNs(GI_LTF) / 1000;

/** The FFT window starts this early, for stations that are early and for their cyclic shifts. */
const BACK_OFF_NS = 800;

/** Stations correct their frequency to the Trigger's. This much may be left, in radians a µs: 1 kHz. */
const OFFSET_SPREAD = 2 * Math.PI * 1e-3;
const SYMBOLS_SHOWN = 8;

/** In radians squared: what wrong decisions add to the error of a symbol's phase. */
const DECISION_VARIANCE = 1e-4;

/** By antenna, then symbol from the first LTF. */
type Spectra = ComplexBuffer[][];

function signed({ re, im }: ComplexBuffer, signs: number[]): ComplexBuffer {
  return { re: re.map((value, k) => value * signs[k]), im: im.map((value, k) => value * signs[k]) };
}

/**
 * The users of one RU share its pilots, but each has its own frequency offset. This follows one user by its nearest
 * constellation points, turns its symbols back in place, and returns the offset in radians a µs.
 */
function followDecisions(symbols: Symbols<Matched>, tones: number[], bitsPerTone: number): number {
  const phase = new Drift(0.01, OFFSET_SPREAD ** 2, 0);
  for (const streams of symbols) {
    phase.advance(SYMBOL_US);
    const expected = phase.angle;
    let [im, weight] = [0, 0];
    for (const stream of streams) {
      turnTones(stream, tones, -expected, 0);
      const decided = mapQam(
        Uint8Array.from(demapQam(stream, bitsPerTone), (soft) => Number(soft < 0)),
        bitsPerTone,
      );
      const [along, across] = innerProduct(stream, decided);
      weight += along;
      im += across;
    }
    phase.correct(im / weight, 1 / weight + DECISION_VARIANCE);
    for (const stream of streams) turnTones(stream, tones, expected - phase.angle, 0);
  }
  return phase.rate;
}

/** One RU and all the users that share it. */
function receiveRu({ ltfCount, symbols }: Orders, sharers: Assignment[], spectra: Spectra, noise: number) {
  const [{ dataTones, pilots, ltf, pilotsAt }] = sharers;
  const streams = Math.max(...sharers.map(({ firstStream, user }) => firstStream + user.streams));
  const trainingOn = (tones: number[]) =>
    spectra.map((all) =>
      all.slice(0, ltfCount).map((symbol) => signed(binsOf(symbol, tones), tones.map(ltf))),
    );

  // The pilots of the LTF are the same on all streams, so they show how far the phase turns from symbol to symbol.
  const pilotLtfs = trainingOn(pilots).map((all) =>
    all.map((symbol, n) => rotate(symbol, -ltfPhase(0, n, ltfCount))),
  );
  const [later, earlier] = [1, 0].map((first) =>
    joined(pilotLtfs.flatMap((all) => all.slice(first, ltfCount - 1 + first))),
  );
  const turn = angleOf(innerProduct(later, earlier));
  const steadied = (all: ComplexBuffer[]) =>
    all.map((symbol, n) => rotate(symbol, turn * (ltfCount - 1 - n)));
  const pilotChannel = pilotLtfs.map((all) => {
    const mean = complexBuffer(pilots.length);
    for (const symbol of steadied(all)) accumulate(mean, symbol, 1 / ltfCount);
    return [mean];
  });
  const channel = estimateStreams(trainingOn(dataTones).map(steadied), dataTones, streams, noise);

  const [equalize, matchPilots] = [channel, pilotChannel].map((one) =>
    equalizer(one, whiteNoise(spectra.length, noise)),
  );
  const tracker = new PilotTracker(pilots, indices(pilots.length), TONE_KHZ / 1000, OFFSET_SPREAD ** 2);
  const matched = indices(symbols).map((n) => {
    const on = (tones: number[]) => spectra.map((all) => binsOf(all[ltfCount + n], tones));
    tracker.follow(matchPilots(on(pilots))[0], pilotsAt(n), SYMBOL_US);
    return equalize(on(dataTones)).map((stream) => tracker.turnBack(stream, dataTones));
  });

  return sharers.map(({ user, firstStream, codec }) => {
    const own = matched.map((all) => all.slice(firstStream, firstStream + user.streams));
    const ownRate = sharers.length > 1 ? followDecisions(own, dataTones, MCS[user.mcs].bitsPerTone) : 0;
    const bits = codec.demodulate(own);
    const psdu = bitsOfWords(codec.psduOf(bits), 8);
    const body = psdu.subarray(0, -8 * FCS_OCTETS);
    const powers = indices(user.streams).map((stream) =>
      Float32Array.from(
        dataTones,
        (_, k) =>
          sum(
            channel.map((row) => row[firstStream + stream].re[k] ** 2 + row[firstStream + stream].im[k] ** 2),
          ) / channel.length,
      ),
    );
    return {
      aid: user.aid,
      psdu,
      fcsOk: frameCheck(body).every((bit, n) => bit === psdu[body.length + n]),
      evmDb: dbOfPower(errorShare(own, codec.modulate(bits), false)),
      offsetHz: (1e6 * (tracker.offset.rate + ownRate)) / (2 * Math.PI),
      dataTones,
      /** By stream: each tone's power over the noise, at one antenna. */
      channelDb: powers.map((stream) => stream.map((power) => dbOfPower(power / noise))),
      points: indices(user.streams).map((stream) =>
        joined(own.slice(0, SYMBOLS_SHOWN).map((all) => copyOf(equalized(all[stream])))),
      ),
    };
  });
}

/** Decodes every user from the sum that each antenna got. The PPDU is due at sample `start`, after silence. */
export function receiveUplink(orders: Orders, antennas: ComplexBuffer[], start: number, rateMhz: number) {
  const samplesIn = (ns: number) => Math.round((ns * rateMhz) / 1000);
  const size = samplesIn(DATA_FFT_NS);
  const silences = antennas.map((samples) => partOf(samples, 0, start / 2));
  const noise =
    sum(silences.map((silence) => innerProduct(silence, silence)[0] / silence.re.length)) /
    antennas.length /
    size;
  const firstNs = durationOf(fieldsBeforeData(0)) + GI_LTF.giNs - BACK_OFF_NS;
  const spectra = antennas.map((samples) =>
    indices(orders.ltfCount + orders.symbols).map((n) => {
      const first = start + samplesIn(firstNs + 1000 * n * SYMBOL_US);
      return fft(partOf(samples, first, first + size), size);
    }),
  );
  const groups = new Map<string, Assignment[]>();
  for (const one of orders.assignments) {
    const key =
      one.user.type === 'rru'
        ? `${one.tones[0]} ${one.tones.length} ${one.user.index}`
        : `AID ${one.user.aid}`;
    groups.set(key, [...(groups.get(key) ?? []), one]);
  }
  return [...groups.values()].flatMap((sharers) => receiveRu(orders, sharers, spectra, noise));
}
