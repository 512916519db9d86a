import { indices, sum } from '../../core/collections';
import { within, type Work } from '../../core/work';
import { joined, powerOf, rotate, type ComplexBuffer } from '../../dsp/complex';
import { whiteNoise, type MimoChannel } from '../../dsp/mimo';
import { total } from '../../dsp/statistics';
import { turnTones } from '../../dsp/tones';
import type { Recording } from '../../files/iq/recording';
import type { PlannedUser } from '../ppdu/loads';
import type { Plan } from '../ppdu/plan';
import { gridOf, tonesOf, type RuTones, type SymbolGrid } from '../ppdu/tones';
import { imPilotsOf, symbolLayout } from '../spec/data/layout';
import type { Ru } from '../spec/mru';
import { matchedBuffer, type Matched } from '../spec/ofdm/qam';
import { Demodulator, type Arrival } from './demodulator';
import { picked } from './estimate';
import { measureInterference } from './interference';
import { equalizer } from './mimo';
import { changesOf, fitPhase, fitSlope, noiseOf, steadySymbols, type Pilots } from './pilots';
import { CLOCK_SPREAD } from './tracker';
import { applySigns, learnSigns, sumOfStreams, Training } from './training';

/** One RU of a PPDU after its channel, phase and clock have been found. Symbols count from the first after the LTF. */
export interface RuReception {
  tones: RuTones;
  /** Of the data tones. */
  channel: MimoChannel;
  /** Of one tone. */
  noise: number;
  /** Of the PPDU's centre, from the recording's. */
  frequencyHz: number;
  /** By symbol: the phase that was taken out beyond a steady turn. */
  wander: number[];
  /** The PPDU's centre tone at the first antenna, in each symbol, with the common phase taken out. */
  centre: ComplexBuffer;
  /** Some of its streams. A symbol that the recording lacks has no weight. */
  symbolAt(symbol: number, firstStream: number, streams: number): Matched[];
}

export interface PpduReception {
  rus: Map<Ru, RuReception>;
  symbolsHeld: number;
  /** How many of them come before the signal breaks off or is hit by another, if it is. */
  steadySymbols?: number;
  /** Of the transmitter's sample clock, and the standard error of that. */
  clockPpm: number;
  clockSpreadPpm: number;
}

interface Carried {
  user: PlannedUser;
  tones: RuTones;
}

/** How far a clock offset is sought at first. */
const CLOCK_REACH = 200e-6;
/** The clock is found on a few symbols at a time, from ever more of the PPDU. */
const SPANS = [12, 64, Infinity];
const SYMBOLS_A_TURN = 12;
/** Of the guard interval: so far may the symbols have moved by the end. */
const DRIFT_SHARE = 0.02;
/** An antenna with so many times the noise of the first is no chance. */
const UNEVEN = 10;

function pilotsOfGroup(
  demodulator: Demodulator,
  group: Carried[],
  channels: ComplexBuffer[][],
  symbols: number[],
  errorShare: number,
): Pilots {
  return {
    tones: group.flatMap(({ tones }, n) => channels[n].flatMap(() => tones.pilots)),
    channel: joined(channels.flat()),
    errorShare,
    symbols: symbols.map((n) =>
      joined(
        group.flatMap(({ tones }) =>
          demodulator.symbol(n).map((at) => applySigns(at(tones.pilots), tones.pilotsAt(n))),
        ),
      ),
    ),
    us: symbols.map((n) => demodulator.usAfterLtf(n)),
  };
}

/** Finds a PPDU's frequency, clock and channel from its LTF and pilots. */
class Synchronizer {
  demodulator: Demodulator;
  private readonly grid: SymbolGrid;
  private readonly span: [number, number];
  private gains: number[] = [];
  /** Radians for each tone and µs, at a stretch of 1. */
  readonly slopeOfStretch: number;

  constructor(
    private readonly recording: Recording,
    arrival: Arrival,
    plan: Plan,
    readonly groups: Carried[][],
  ) {
    this.grid = gridOf(plan);
    const edges = groups.flat().flatMap(({ tones: { tones } }) => [tones[0], tones[tones.length - 1]]);
    this.span = [Math.min(0, ...edges), Math.max(0, ...edges)];
    this.demodulator = new Demodulator(recording, arrival, this.grid, this.span);
    this.slopeOfStretch = (2000 * Math.PI) / this.grid.fftNs;
  }

  trainingOf = ({ user, tones }: Carried) =>
    new Training(this.demodulator.ltfs, this.grid, tones, user.ruStreams);

  fit(symbols: number[], reach: number) {
    const { demodulator, slopeOfStretch } = this;
    const pilots = this.groups.map((group) => {
      const trainings = group.map(this.trainingOf);
      const channels = trainings.map(({ roughPilots }) => roughPilots);
      return pilotsOfGroup(demodulator, group, channels, symbols, trainings[0].errorShare);
    });
    const prior = {
      mean: -demodulator.arrival.stretch * slopeOfStretch,
      spread: CLOCK_SPREAD * slopeOfStretch,
    };
    const { slope, spread } = fitSlope(pilots, prior, reach * slopeOfStretch);
    return {
      pilots,
      slope,
      spread: spread / slopeOfStretch,
      noises: pilots.map((own) => noiseOf(own, slope)),
    };
  }

  /** All that follows takes the noise to be the same at each antenna, so one with far more is turned down to suit. */
  levelNoise(held: number): void {
    const { demodulator, recording, grid, span } = this;
    const [[{ tones }]] = this.groups;
    const symbols = indices(Math.min(held, SYMBOLS_A_TURN));
    if (recording.channels < 2 || symbols.length < 2) return;
    const noises = indices(recording.channels).map((antenna) =>
      sum(
        changesOf(
          symbols.map((n) => applySigns(demodulator.symbol(n)[antenna](tones.pilots), tones.pilotsAt(n))),
        ),
      ),
    );
    // The first holds the signal that the preamble was read from.
    this.gains = noises.map((noise) =>
      noise > UNEVEN * noises[0] && noises[0] ? Math.sqrt(noises[0] / noise) : 1,
    );
    if (this.gains.some((gain) => gain < 1))
      this.demodulator = new Demodulator(recording, demodulator.arrival, grid, span, this.gains);
  }

  /** Takes the symbols again with a better guess, if the old one would leak noticeably from tone to tone, or drift. */
  *refine(held: number): Work<void> {
    let reach = CLOCK_REACH;
    for (const [turn, span] of SPANS.entries()) {
      if (turn && held <= SPANS[turn - 1]) return;
      const [within, count] = [Math.min(held, span), Math.min(held, SYMBOLS_A_TURN)];
      const { pilots, slope, spread, noises } = this.fit(
        indices(count).map((n) => Math.floor((n * within) / count)),
        reach,
      );
      // Only symbols in a row show how far the phase turns.
      const fits = turn ? [] : pilots.map((own, n) => fitPhase(own, slope, noises[n]));
      const rate =
        sum(fits.map(({ rate, weight }) => rate * weight)) / sum(fits.map(({ weight }) => weight)) || 0;
      const stretch = slope / this.slopeOfStretch;
      const offTones =
        Math.abs(rate) / this.slopeOfStretch + Math.abs(stretch) * Math.max(-this.span[0], this.span[1]);
      const snr = Math.max(
        ...pilots.map(({ channel }, n) => total(powerOf(channel)) / channel.re.length / noises[n]),
      );
      const driftNs = 1000 * Math.abs(stretch) * this.demodulator.usAfterLtf(held);
      const isWorth = (Math.PI * offTones) ** 2 * snr > 0.03 || driftNs > DRIFT_SHARE * this.grid.giNs;
      reach = 4 * spread + (isWorth ? 0 : Math.abs(stretch));
      if (isWorth) this.move(rate, stretch);
      yield (turn + 1) / SPANS.length;
    }
  }

  private move(rate: number, stretch: number): void {
    const { arrival } = this.demodulator;
    const frequencyHz = arrival.frequencyHz + (1e6 * rate) / (2 * Math.PI);
    const moved = { ...arrival, frequencyHz, stretch: arrival.stretch + stretch };
    this.demodulator = new Demodulator(this.recording, moved, this.grid, this.span, this.gains);
  }
}

/** The RUs of one oscillator. */
function receiveGroup(
  plan: Plan,
  sync: Synchronizer,
  group: Carried[],
  rough: Pilots,
  slope: number,
): RuReception[] {
  const { demodulator } = sync;
  const noise = noiseOf(rough, slope);
  const steady = fitPhase(rough, slope, noise).rate;
  const channels = group.map((one) => sync.trainingOf(one).channelAt(one.tones.tones, noise, steady));
  const at = (channel: MimoChannel, { tones }: RuTones, wanted: number[]) => {
    const positions = new Map(tones.map((tone, k) => [tone, k]));
    const own = wanted.map((tone) => positions.get(tone) ?? 0);
    return channel.map((row) => row.map((stream) => picked(stream, own)));
  };
  const pilotChannel = joined(
    group.flatMap(({ tones }, n) => at(channels[n], tones, tones.pilots).map(sumOfStreams)),
  );
  const { phases, wander, rate, gain } = fitPhase({ ...rough, channel: pilotChannel }, slope, noise);
  const centre = joined(phases.map((phase, n) => rotate(demodulator.symbol(n)[0]([0]), -phase)));
  const frequencyHz = demodulator.arrival.frequencyHz + (1e6 * rate) / (2 * Math.PI);

  return group.map(({ user, tones }, n) => {
    const { dataTones } = tones;
    const channel = at(channels[n], tones, dataTones);
    for (const response of channel.flat()) rotate(response, 0, 0, gain);
    const received = (symbol: number) =>
      demodulator
        .symbol(symbol)
        .map((one) => turnTones(one(dataTones), dataTones, -phases[symbol], -slope * rough.us[symbol]));
    const imPilots = plan.data && user.load.hasImPilots ? imPilotsOf(symbolLayout(user.load)) : [];
    const equalize = equalizer(
      channel,
      imPilots.length
        ? measureInterference(indices(phases.length).map(received), channel, imPilots, noise)
        : whiteNoise(channel.length, noise),
    );
    const symbolAt = (symbol: number, firstStream: number, streams: number) =>
      symbol < phases.length
        ? equalize(received(symbol), firstStream, streams)
        : indices(streams).map(() => matchedBuffer(dataTones.length));
    return { tones, channel, noise, frequencyHz, wander, centre, symbolAt };
  });
}

/**
 * From the LTF to the last data symbol, for the RUs of these users. Undefined if the recording holds no symbol after the LTF.
 * With `learnsLtf`, the LTF's signs are taken from the LTF itself.
 */
export function* equalizePpdu(
  recording: Recording,
  arrival: Arrival,
  plan: Plan,
  users: PlannedUser[],
  { learnsLtf = false, mostSymbols = Infinity } = {},
): Work<PpduReception | undefined> {
  // Only a Trigger that breaks a rule gives one DRU twice. Its users may then differ in their streams.
  const byStreams = users.toSorted((a, b) => b.ruStreams - a.ruStreams);
  const carried = users
    .filter((user) => byStreams.find(({ ru }) => ru === user.ru) === user)
    .map((user) => ({ user, tones: tonesOf(plan, user) }));
  // Each station of a TB PPDU has its own oscillator.
  const sync = new Synchronizer(
    recording,
    arrival,
    plan,
    plan.vector.ppdu === 'tb' || learnsLtf ? carried.map((one) => [one]) : [carried],
  );
  const symbolsHeld = Math.min(
    mostSymbols,
    sync.demodulator.symbolsHeld,
    gridOf(plan).leadSymbols + (plan.data?.symbols ?? 0),
  );
  if (!symbolsHeld) return undefined;
  for (const { tones } of learnsLtf ? carried : []) {
    const trained = tones.tones.filter(tones.ltf);
    tones.ltf = learnSigns(trained, sync.demodulator.ltfs[0][0](trained));
  }
  sync.levelNoise(symbolsHeld);
  yield* within(0, 0.1, sync.refine(symbolsHeld));
  for (let n = 0; n < symbolsHeld; n++) {
    sync.demodulator.symbol(n);
    yield 0.1 + (0.9 * n) / symbolsHeld;
  }
  const { pilots, slope, spread } = sync.fit(indices(symbolsHeld), 0);
  const rus = new Map<Ru, RuReception>();
  for (const [n, group] of sync.groups.entries()) {
    receiveGroup(plan, sync, group, pilots[n], slope).forEach((one, k) => rus.set(group[k].user.ru, one));
    yield 1;
  }
  const clockPpm = 1e6 * (sync.demodulator.arrival.stretch + slope / sync.slopeOfStretch);
  const breaks = pilots.flatMap((own) => steadySymbols(own) ?? []);
  return {
    rus,
    symbolsHeld,
    ...(breaks.length > 0 && { steadySymbols: Math.min(...breaks) }),
    clockPpm,
    clockSpreadPpm: 1e6 * spread,
  };
}
