import type { Scope } from '../../bits/format';
import { LIGHT_M_PER_NS, radians } from '../../channel/multipath';
import { indices } from '../../core/collections';
import type { Finding } from '../../core/finding';
import type { RunContext } from '../../core/lab';
import { finish, within } from '../../core/work';
import { dbOfPower } from '../../dsp/decibel';
import type { QdChannel } from '../../files/qd-channel';

import { timingOf } from '../ppdu/timing';
import { phyConfigOf, rxVectorOf } from '../ppdu/vectors';
import { sweptBeams } from '../trn';
import { centreMhzOf, metresPerTap, TC_NS } from '../units';
import { beamAt, sweptSine } from './array';
import { messagesOf } from './exchange';
import { burstInFile, describeFile, waysInFile } from './file';
import { fileNotes } from './file-notes';
import { radarLab, type RadarConfig } from './lab';
import { codeLeakage } from './leakage';
import { locate } from './locate';
import { burstInRoom, lobesOf, middleOf, ppduOf } from './plan';
import { noResponder, receptionNotes, soundingRules } from './rules';
import { waysInRoom, type Way } from './scene';
import { sound, type Heard } from './sound';

/** The correlator's output is drawn as the highest of every so many samples. */
const OUTPUT_STEP = 16;

function envelopeDb(power: Float32Array, step: number): Float32Array {
  const highest = new Float32Array(Math.ceil(power.length / step));
  for (let at = 0; at < highest.length; at++) {
    let most = 0;
    for (let n = at * step, end = Math.min(power.length, n + step); n < end; n++)
      if (power[n] > most) most = power[n];
    highest[at] = most;
  }
  return highest.map(dbOfPower);
}

/** Null stands for none at all. */
const decibels = (power: number) => (power > 1e-9 ? dbOfPower(power) : null);

/** The initiator adds what it knows to a report: the distance to the responder. */
function echoesOf({ sensed }: Heard, { baselineM }: Way, beams: number) {
  const echoes = (sensed?.echoes ?? []).map(({ excessM, pathRateMps, sine, snrDb, perMin }) => ({
    pathM: baselineM + excessM,
    angleDeg: beams > 1 ? Math.asin(Math.min(1, sine)) / radians(1) : null,
    excessM,
    pathRateMps,
    beam: beamAt(sine, beams),
    snrDb,
    perMin,
  }));
  return {
    detections: echoes.flatMap(({ perMin, ...echo }) => (perMin ? [] : [echo])),
    breathers: echoes.flatMap(({ perMin, pathM, angleDeg, snrDb }) =>
      perMin ? [{ perMin, pathM, angleDeg, snrDb }] : [],
    ),
  };
}

function describe(config: RadarConfig, heard: Heard, way: Way, station: number, beams: number) {
  const { request, setup, lock, headers, truth } = heard;
  const chipNs = TC_NS / config.bonding;
  const found = lock?.isLocked ? lock : undefined;
  const offsetHz = found ? found.turn / (2 * Math.PI * chipNs * 1e-9) : null;
  return {
    station,
    request: { hex: request.hex, values: request.values },
    phyConfig: setup ? phyConfigOf(setup.station, setup.stations) : null,
    locked: !!found,
    syncSample: found?.start ?? null,
    offsetHz,
    chipSnrDb: found ? decibels(found.snr) : null,
    leakageDb: found?.peaks.map((peak) => decibels(peak / found.peaks[station - 1])) ?? null,
    headers: { lHeader: !!headers?.lHeader, headerA: !!headers?.headerA },
    rxVector: headers?.headerA ? rxVectorOf(headers.headerA.values as Scope) : null,
    ...echoesOf(heard, way, beams),
    truth: {
      syncSample: (truth.syncSentNs + way.baselineM / LIGHT_M_PER_NS) / chipNs,
      offsetHz: truth.fastBy * centreMhzOf(config.channel, config.bonding) * 1e6,
    },
  };
}

export function* work(config: RadarConfig, { file }: RunContext<QdChannel> = {}) {
  const burst = file ? burstInFile(file, config) : burstInRoom(config);
  const ways = file ? waysInFile(file, config, burst.firstFrame) : waysInRoom(config);
  const ppdu = ppduOf(config, ways.length);
  const beams = sweptBeams(ppdu);
  // With `auto`, one more look may follow. A file's track takes several bursts.
  const share = file ? 1 / 4 : 1 / (config.looks === 'auto' ? 2 : config.looks);
  const heard = yield* within(0, share, sound(config, ways, burst));
  const responders = heard.map((one, n) => describe(config, one, ways[n], n + 1, beams));

  const timeS = middleOf(burst);
  const located = file ? undefined : yield* within(share, 1, locate(config, ways, burst, heard));
  const txTimeNs = timingOf(ppdu).txTimeTc * TC_NS;
  const messages = messagesOf(
    heard.map(({ sensed }) => sensed?.reportOctets ?? 0),
    txTimeNs,
  );
  const last = messages[messages.length - 1];
  const exchangeNs = last.startNs + last.durationNs;

  const findings: Finding[] = ways.length
    ? [
        ...soundingRules(config, ppdu, exchangeNs, burst.intervalMs),
        ...receptionNotes(responders),
        ...(located?.findings ?? []),
      ]
    : [noResponder(config, (radarLab.config.default as RadarConfig).devices)];
  const ofFile = file && (yield* within(share, 1, describeFile(file, config, burst)));
  if (ofFile) findings.push(...fileNotes(file, config, burst, heard, ofFile));

  const result = {
    frame: burst.firstFrame,
    timeS,
    txTimeNs,
    exchangeNs,
    beams,
    metresPerTap: metresPerTap(config),
    responders,
    positions: located?.positions ?? [],
    truth: located?.truth ?? [],
    codeLeakageDb: codeLeakage(config, config.sequenceLength * config.bonding).map((row) =>
      row.map(decibels),
    ),
    messages,
    file: ofFile ?? null,
  };
  const plot = {
    burst,
    accuracy: located?.accuracy,
    lobes: lobesOf(config, file ? [] : ways, beams),
    beamsDeg: indices(beams).map((beam) => Math.asin(sweptSine(beam, beams)) / radians(1)),
    outputStepNs: (OUTPUT_STEP * TC_NS) / config.bonding,
    responders: heard.map(({ request, lock, sensed }, n) => ({
      request,
      outputDb: lock && envelopeDb(lock.output, OUTPUT_STEP),
      maps: sensed && { ...sensed, firstPathM: ways[n].baselineM + sensed.firstExcessM },
    })),
  };
  return { result, plot, findings };
}

export const run = (config: RadarConfig, context: RunContext<QdChannel> = {}) =>
  finish(work(config, context));
