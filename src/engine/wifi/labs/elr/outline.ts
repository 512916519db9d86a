import type { Finding } from '../../../core/finding';
import { stage } from '../../../core/stage';
import { finish } from '../../../core/work';
import type { ComplexBuffer } from '../../../dsp/complex';
import { rateMbpsOf } from '../../ppdu/loads';
import { planPpdu } from '../../ppdu/plan';
import { brokenRules } from '../../ppdu/rules';
import { COPIES } from '../../spec/elr/structure';
import { placeFields } from '../../spec/fields';
import { ELR_RECEIVER_TEST, evmLimitOf } from '../../spec/limits';
import { transmitAll } from '../../tx/transmit';
import { beforeTheAir } from '../params';
import { timelineOf } from '../waveform';
import type { ElrConfig } from './lab';
import { vectorOf } from './vector';

export const rateMhzOf = ({ oversampling }: ElrConfig) => 20 * oversampling;

/** All that the samples of the transmitter depend on. */
export const asSent = (config: ElrConfig): ElrConfig => ({ ...beforeTheAir(config), seed: 0 });

/** The lab has its one user's keys beside the others. */
function inConfigTerms({ path, fix, ...finding }: Finding): Finding {
  const keyOf = (at: string) => (/^users(\.0)?$/.test(at) ? 'payloadOctets' : at.replace('users.0.', ''));
  const patch = Object.fromEntries(Object.entries(fix?.patch ?? {}).map(([at, value]) => [keyOf(at), value]));
  return { ...finding, path: keyOf(path), ...(fix && { fix: { ...fix, patch } }) };
}

/** What is known once `samples` are sent. */
export function describeSent(config: ElrConfig, samples: ComplexBuffer) {
  const vector = vectorOf(config);
  const plan = planPpdu(vector);
  const rateMhz = rateMhzOf(config);
  const words = [plan.lSig, ...plan.uSigs, ...plan.sigs];
  const { sensitivityDbm, adjacentRejectionDb, nonAdjacentRejectionDb, psduOctets } = ELR_RECEIVER_TEST;
  const result = {
    txtimeUs: plan.txtimeNs / 1000,
    rateMbps: rateMbpsOf(plan.users[0].load, plan.symbolNs),
    dataSymbols: plan.data?.symbols ?? 0,
    sampleRateHz: 1e6 * rateMhz,
    sampleCount: Math.round((plan.txtimeNs * rateMhz) / 1000),
    fields: placeFields(plan.fields),
    words: words.map(({ name, word }) => ({ name, format: word.format, bits: word.bits })),
    limits: {
      sensitivityDbm,
      adjacentRejectionDb,
      nonAdjacentRejectionDb,
      psduOctets,
      evmDb: evmLimitOf(config.mcs, 'elr').limitDb,
    },
  };
  const plot = {
    timeline: timelineOf(plan.fields, samples, result.sampleRateHz),
    words: words.map(({ name, word }) => ({ name, word })),
    copies: COPIES.map(({ tones, pilots, dataTones, signs }) => ({
      tones,
      pilots,
      ltf: tones.map((tone) => signs[dataTones.indexOf(tone)] ?? 0),
    })),
  };
  return { result, plot, findings: brokenRules(vector, plan).map(inConfigTerms) };
}

const outlined = stage((config: ElrConfig) => {
  const [preamble] = finish(transmitAll(planPpdu(vectorOf(config)), { rateMhz: rateMhzOf(config) }));
  const { plot, ...rest } = describeSent(config, preamble);
  return { ...rest, plot: { ...plot, isOutline: true as const } };
});

/** The structure and the SIG fields, which need neither the Data field nor the receiver. */
export const outline = (config: ElrConfig) => outlined(asSent(config));
