import type { ComplexBuffer } from '../../../dsp/complex';
import { rateMbpsOf } from '../../ppdu/loads';
import { durationOf, placeFields } from '../../spec/fields';
import { psduOctetsOf } from '../../spec/padding';
import { describeAllocation, timelineOf, toneSetOf } from '../waveform';
import type { Setup } from './setup';
import { stepsOf } from './steps';

/** What is known of a simulation once `samples`, those of the chain that is shown, are sent. */
export function describeSent(
  { config, plan, sender, rateMhz, chains, antennas, trigger, lead, isWhole }: Setup,
  samples: ComplexBuffer,
) {
  const { uSigs, sigs } = sender ?? plan;
  const words = [plan.lSig, ...uSigs, ...sigs];
  const hasPadding = plan.data && plan.vector.ppdu !== 'non-ht';
  const sentNs = durationOf(lead) + (isWhole ? plan.txtimeNs : plan.preambleNs);
  const result = {
    txtimeUs: plan.txtimeNs / 1000,
    lSigLength: Number(plan.lSig.word.values.length),
    sigSymbols: plan.sigSymbols,
    ltfSymbols: config.ppdu === 'er' || config.ppdu === 'non-ht' ? 0 : plan.ltfCount,
    dataSymbols: plan.data?.symbols ?? 0,
    preFecPaddingFactor: hasPadding ? (plan.data?.segments ?? null) : null,
    ldpcExtra: plan.data?.hasExtraSegment ?? null,
    extensionUs: plan.extensionNs / 1000,
    peDisambiguity: hasPadding ? plan.peDisambiguity : null,
    channels: plan.channels,
    ruAllocation: plan.allocation ?? null,
    sampleRateHz: 1e6 * rateMhz,
    /** Of each chain, with any Trigger. */
    sampleCount: Math.round((sentNs * rateMhz) / 1000),
    chains,
    antennas,
    senders: plan.transmitters.map(({ name }) => name),
    trigger: trigger?.hex ?? null,
    fields: placeFields(plan.fields),
    words: words.map(({ name, word, channels }) => ({
      name,
      format: word.format,
      bits: word.bits,
      channels,
    })),
    users: plan.users.map((one) => ({
      position: one.position,
      staId: one.user.staId,
      size: one.ru.size,
      index: one.ru.index,
      mcs: one.load.mcs.index,
      streams: one.load.streamBits.length,
      bitsPerTone: one.load.streamBits,
      coding: one.load.coding,
      rateMbps: plan.data ? rateMbpsOf(one.load, plan.symbolNs) : null,
      psduOctets: plan.data ? psduOctetsOf(one.load, plan.data) : null,
    })),
  };
  const plot = {
    kind: 'simulation' as const,
    timeline: timelineOf([...lead, ...plan.fields], samples, 1e6 * rateMhz),
    // ELR-SIG is not sent on the 64 tones that the steps draw.
    steps: words
      .filter(({ name }) => name !== 'ELR-SIG')
      .map((word) => stepsOf(word, config.ppdu !== 'non-ht')),
    toneSets: config.users.map((_, position) =>
      toneSetOf(plan.users.find((one) => one.position === position)?.ru),
    ),
    allocation: describeAllocation(plan.allocation),
  };
  return { result, plot };
}
