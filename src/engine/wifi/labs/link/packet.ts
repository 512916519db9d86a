import { onesIn } from '../../../bits/bits';
import { rayleighResponse } from '../../../channel/fading';
import { indices } from '../../../core/collections';
import { finish } from '../../../core/work';
import {
  accumulate,
  addProduct,
  complexBuffer,
  copyOf,
  rotate,
  type ComplexBuffer,
} from '../../../dsp/complex';
import { amplitudeOfDb, powerOfDb } from '../../../dsp/decibel';
import { withScratch } from '../../../dsp/kernel';
import { beamformed, whiteNoise, type MimoChannel } from '../../../dsp/mimo';
import { addNoise, randomOctets, type Random } from '../../../dsp/random';
import { measureInterference } from '../../rx/interference';
import { equalizer, estimateStreams } from '../../rx/mimo';
import { TONE_KHZ } from '../../spec/band';
import { wholeBand } from '../../spec/mru';
import { randomSeed } from '../../spec/ofdm/scrambler';
import { ltfPhase } from '../../spec/ofdm/training';
import { ltfCountFor } from '../../spec/timing';
import type { LinkConfig } from './lab';
import type { Scheme } from './scheme';

/** From each stream, at a noise of 1. */
function drawChannel(
  { delaySpreadNs, antennas }: LinkConfig,
  { tones, streams, gainDb }: Scheme,
  snrDb: number,
  random: Random,
): MimoChannel {
  const draw = (row: number, column: number): ComplexBuffer => {
    if (delaySpreadNs) return rayleighResponse(delaySpreadNs, tones, TONE_KHZ / 1000, random);
    const flat = complexBuffer(tones.length);
    flat.re.fill(Number(row === column));
    return flat;
  };
  const raw = indices(antennas).map((row) => indices(antennas).map((column) => draw(row, column)));
  const channel =
    delaySpreadNs && antennas > 1 ? beamformed(raw, streams) : raw.map((row) => row.slice(0, streams));
  for (const response of channel.flat())
    rotate(response, 0, 0, amplitudeOfDb(snrDb + gainDb) / Math.sqrt(streams));
  return channel;
}

function estimateFromLtf(
  channel: MimoChannel,
  { tones, streams, ltfPower }: Scheme,
  random: Random,
): MimoChannel {
  const count = ltfCountFor(streams);
  const ltfs = channel.map((row) =>
    indices(count).map((symbol) => {
      const received = complexBuffer(tones.length);
      row.forEach((response, stream) => {
        const phase = ltfPhase(stream, symbol, count);
        accumulate(received, response, Math.cos(phase), Math.sin(phase));
      });
      addNoise(received, 1 / ltfPower, random);
      return received;
    }),
  );
  return estimateStreams(ltfs, tones, streams, 1 / ltfPower);
}

/** Adds the interferer to every symbol. `symbols` is by symbol, then antenna. */
function interfere(
  config: LinkConfig,
  { tones }: Scheme,
  snrDb: number,
  symbols: ComplexBuffer[][],
  random: Random,
): void {
  const { interfererMhz, interfererCentreMhz, sirDb, bandwidth, antennas } = config;
  const hit = indices(tones.length).filter(
    (k) => Math.abs((tones[k] * TONE_KHZ) / 1000 - interfererCentreMhz) <= interfererMhz / 2,
  );
  const power =
    (powerOfDb(snrDb - sirDb) * wholeBand(bandwidth).tones.length * TONE_KHZ) / (1000 * interfererMhz);
  const phases = indices(antennas).map(() => 2 * Math.PI * random());
  for (const received of symbols) {
    const sent = complexBuffer(hit.length);
    addNoise(sent, power, random);
    received.forEach(({ re, im }, antenna) => {
      const arrived = rotate(copyOf(sent), phases[antenna]);
      hit.forEach((at, k) => {
        re[at] += arrived.re[k];
        im[at] += arrived.im[k];
      });
    });
  }
}

/** By symbol, then stream: the value on each of the scheme's tones. */
export function sentTones({ codec, imPilots }: Scheme, psdu: Uint8Array, seed: number): ComplexBuffer[][] {
  const symbols = codec.modulate(codec.frame(psdu, seed));
  for (const [first] of symbols) for (const at of imPilots) first.re[at] = 1;
  return symbols;
}

function sendAndCount(config: LinkConfig, scheme: Scheme, snrDb: number, random: Random): number {
  const { codec, tones, imPilots } = scheme;
  const psdu = randomOctets(config.payloadOctets, random);
  const channel = drawChannel(config, scheme, snrDb, random);
  const symbols = sentTones(scheme, psdu, randomSeed(random)).map((streams) =>
    channel.map((row) => {
      const received = complexBuffer(tones.length);
      row.forEach((response, stream) => addProduct(received, response, streams[stream]));
      addNoise(received, 1, random);
      return received;
    }),
  );
  if (config.interferer) interfere(config, scheme, snrDb, symbols, random);

  const estimate = config.estimation === 'ideal' ? channel : estimateFromLtf(channel, scheme, random);
  const equalize = equalizer(
    estimate,
    imPilots.length ? measureInterference(symbols, estimate, imPilots, 1) : whiteNoise(channel.length, 1),
  );
  const decoded = codec.psduOf(finish(codec.decode((symbol) => equalize(symbols[symbol]))));
  let errors = 0;
  for (let n = 0; n < psdu.length; n++) errors += onesIn(psdu[n] ^ decoded[n]);
  return errors;
}

/** Sends one packet of random octets, and counts the wrong bits in what is decoded. */
export const bitErrorsOfPacket = (config: LinkConfig, scheme: Scheme, snrDb: number, random: Random) =>
  withScratch(() => sendAndCount(config, scheme, snrDb, random));
