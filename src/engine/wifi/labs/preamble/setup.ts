import { indices } from '../../../core/collections';
import { planPpdu } from '../../ppdu/plan';
import { triggerOf } from '../../ppdu/trigger';
import { txVector } from '../../ppdu/vector';
import type { PpduField } from '../../spec/fields';
import { MAX_STREAMS } from '../../spec/sig/spatial';
import { MAX_PPDU_NS, sifsNs, signalExtensionNs } from '../../spec/timing';
import { beforeTheAir } from '../params';
import type { PreambleConfig } from './params';
import { vectorOf } from './vector';

/** Of all chains and antennas together. Each takes eight bytes. */
export const MAX_SAMPLES = 2 ** 25;

/** All that the samples of the transmitter depend on: neither the air nor the bit that is followed. */
export const asSent = (config: PreambleConfig): PreambleConfig => ({
  ...beforeTheAir(config),
  dcDb: 0,
  followedUser: 1,
  followedBit: 0,
});

/** What a config sends, short of the samples. */
export function setUp(config: PreambleConfig) {
  const vector = vectorOf(config);
  const plan = planPpdu(vector);
  const { transmitters } = plan;
  const sender =
    config.station && transmitters.length > 1
      ? transmitters[Math.min(config.station, transmitters.length) - 1]
      : undefined;
  const streams = sender?.streams ?? indices(Math.max(...transmitters.flatMap((radio) => radio.streams)) + 1);
  const rateMhz = plan.vector.bandwidth * config.oversampling;
  const antennas = config.antennas || (streams.length > 1 ? Math.min(MAX_STREAMS, 2 * streams.length) : 1);
  const samples = ((streams.length + antennas) * rateMhz * plan.txtimeNs) / 1000;
  const trigger = vector.ppdu === 'tb' ? triggerOf(plan).trigger : undefined;
  const users = [{ coding: 'bcc' as const, payloadOctets: (trigger?.bits.length ?? 0) / 8 }];
  const triggerPlan =
    trigger && config.withTrigger
      ? planPpdu(txVector({ ...config, ppdu: 'non-ht', coordination: 'none', ltfSymbols: null, users }))
      : undefined;
  const lead: PpduField[] = triggerPlan
    ? [
        { name: 'Trigger', durationNs: triggerPlan.ppduNs },
        { name: 'SIFS', durationNs: signalExtensionNs(config.band) + sifsNs(config.band) },
      ]
    : [];
  return {
    ...{ config, vector, plan, sender, rateMhz, antennas, trigger, triggerPlan },
    chains: streams.length,
    /** From 0. */
    chain: Math.min(config.chain, streams.length) - 1,
    /** What the waveform has before the PPDU. */
    lead,
    isTooLarge: samples > MAX_SAMPLES,
    /** Otherwise the samples end before the Data field. */
    isWhole: plan.ppduNs <= MAX_PPDU_NS && samples <= MAX_SAMPLES,
  };
}

export type Setup = ReturnType<typeof setUp>;
