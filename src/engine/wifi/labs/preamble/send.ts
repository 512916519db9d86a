import { within, type Work } from '../../../core/work';
import { complexBuffer, joined, type ComplexBuffer } from '../../../dsp/complex';
import { randomStream, seededRandom } from '../../../dsp/random';
import { durationOf } from '../../spec/fields';
import { bytesOfWord } from '../../spec/frames/build';
import { randomSeed, SCRAMBLERS } from '../../spec/ofdm/scrambler';
import type { Impairments } from '../../tx/impair';
import { transmitAll, transmitFrom, type Payload } from '../../tx/transmit';
import { LINEAR_DB, NONE_DB } from './fault-params';
import type { PreambleConfig } from './params';
import type { Setup } from './setup';

function impairmentsOf({ backOffDb, leakageDb, ...config }: PreambleConfig): Impairments {
  return {
    ...config,
    backOffDb: backOffDb < LINEAR_DB ? backOffDb : null,
    leakageDb: leakageDb > NONE_DB ? leakageDb : null,
  };
}

/** The AP sends it from one antenna, and has none of its stations' faults. */
function* leadOf({ config, rateMhz, trigger, triggerPlan, lead }: Setup): Work<ComplexBuffer | undefined> {
  if (!trigger || !triggerPlan) return undefined;
  const payloads = [
    { psdu: bytesOfWord(trigger), seed: randomSeed(seededRandom(config.seed), SCRAMBLERS.narrow) },
  ];
  const [samples] = yield* transmitAll(triggerPlan, { rateMhz, payloads, windowNs: config.windowNs });
  return joined([
    samples,
    complexBuffer(Math.round((durationOf(lead) * rateMhz) / 1000) - samples.re.length),
  ]);
}

/** Every chain of the one sender, or of the sum, behind any Trigger. Without payloads they end before the Data field. */
export function* send(setup: Setup, payloads?: Payload[]): Work<ComplexBuffer[]> {
  const { config, plan, sender, rateMhz } = setup;
  const { windowNs, otherApDb } = config;
  const options = {
    rateMhz,
    payloads,
    windowNs,
    otherApDb,
    impairments: impairmentsOf(config),
    random: randomStream(config.seed),
  };
  const lead = yield* within(0, 0, leadOf(setup));
  const chains = yield* sender ? transmitFrom(plan, sender, options) : transmitAll(plan, options);
  return lead ? chains.map((chain, n) => joined([n ? complexBuffer(lead.re.length) : lead, chain])) : chains;
}
