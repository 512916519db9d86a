import { encodeLdpc } from '../../../coding/ldpc/encode';
import { simulateBpsk } from '../../../coding/ldpc/simulate';
import { traceDecoding } from '../../../coding/ldpc/decode';
import type { RunContext } from '../../../core/lab';
import { stage } from '../../../core/stage';
import { crossing, errorRate, planOf, STRANDS, talliesOf, type Sweep, type Tally } from '../../../core/sweep';
import { complexBuffer } from '../../../dsp/complex';
import { powerOfDb } from '../../../dsp/decibel';
import { addNoise, randomBits, seededRandom } from '../../../dsp/random';
import { ldpcCode } from '../../spec/ldpc/codes';
import type { LdpcConfig } from './lab';

const TARGET_FER = 0.01;
const MAX_BATCH = 256;

const lengthsOf = ({ length, compareWith }: LdpcConfig) =>
  compareWith && compareWith !== length ? [length, compareWith] : [length];

export function sweep(config: LdpcConfig): Sweep {
  const { rate, ebn0Db, iterations, seed } = config;
  const codes = lengthsOf(config).map((length) => ldpcCode(length, rate));
  return {
    key: JSON.stringify({ ...config, traceEbn0Db: 0 }),
    points: codes.length * ebn0Db.length,
    maxErrors: config.maxErrors,
    maxTrials: config.maxFrames,
    maxBatch: MAX_BATCH,
    simulate(point, batch, frames) {
      const code = codes[Math.floor(point / ebn0Db.length)];
      const counts = simulateBpsk(code, {
        ebn0Db: ebn0Db[point % ebn0Db.length],
        iterations,
        seed,
        batch,
        nextBatch: batch + STRANDS,
        frames,
      });
      return {
        trials: counts.frames,
        errors: counts.frameErrors,
        bitErrors: counts.bitErrors,
        iterations: counts.iterations,
      };
    },
  };
}

function curveOf({ ebn0Db, rate }: LdpcConfig, length: LdpcConfig['length'], tallies: Tally[]) {
  const points = tallies.map((tally, n) => {
    const { rate: fer, low, high } = errorRate(tally);
    const perFrame = (total = 0) => (tally.trials ? total / tally.trials : null);
    return {
      ebn0Db: ebn0Db[n],
      frames: tally.trials,
      frameErrors: tally.errors,
      fer,
      ferLow: low,
      ferHigh: high,
      ber: perFrame(tally.bitErrors / ldpcCode(length, rate).infoBits || 0),
      meanIterations: perFrame(tally.iterations),
    };
  });
  return { length, ebn0At1PercentDb: crossing(ebn0Db, tallies, TARGET_FER), points };
}

/** One random codeword. `beliefs` has a row for each iteration, positive where the decoder has the bit right. */
function traceOne({ length, rate, traceEbn0Db, iterations, seed }: LdpcConfig) {
  const code = ldpcCode(length, rate);
  const random = seededRandom(seed);
  const codeword = encodeLdpc(code, randomBits(code.infoBits, random));
  const density = length / code.infoBits / powerOfDb(traceEbn0Db);
  const noise = complexBuffer(length);
  addNoise(noise, density, random);
  const signOf = (n: number) => 1 - 2 * codeword[n];
  const steps = traceDecoding(
    code,
    noise.re.map((value, n) => (4 * (signOf(n) + value)) / density),
    iterations,
  );
  // The decoder stops at the first word that passes every check.
  steps.splice(steps.findIndex(({ unsatisfied }) => !unsatisfied) + 1 || steps.length);
  const trace = steps.map(({ posteriors, unsatisfied }, iteration) => {
    let wrongBits = 0;
    for (let n = 0; n < length; n++) {
      wrongBits += codeword[n] ^ Number(posteriors[n] < 0);
      posteriors[n] *= signOf(n);
    }
    return { iteration, unsatisfiedChecks: unsatisfied, wrongBits };
  });
  return { beliefs: steps.map(({ posteriors }) => posteriors), trace };
}

/** A run is repeated for each batch of trials. */
const keptTrace = stage(traceOne);

export function run(config: LdpcConfig, { progress }: RunContext = {}) {
  const { length, rate } = config;
  const plan = planOf(sweep(config));
  const tallies = talliesOf(plan, progress);
  const [own, comparison = null] = lengthsOf(config).map((one) =>
    curveOf(config, one, tallies.splice(0, config.ebn0Db.length)),
  );
  const { infoBits, z, base } = ldpcCode(length, rate);
  const { beliefs, trace } = keptTrace(config);
  return {
    result: { ...own, infoBits, z, comparison, trace },
    plot: { base, liftedFrom: length === 3888 ? ldpcCode(1944, rate).base : undefined, beliefs },
    findings: [],
    sweep: plan,
  };
}
