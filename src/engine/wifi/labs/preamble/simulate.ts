import { onesIn } from '../../../bits/bits';
import { memoize } from '../../../core/collections';
import type { Finding } from '../../../core/finding';
import { workStage } from '../../../core/stage';
import { within } from '../../../core/work';
import { partOf } from '../../../dsp/complex';
import { recordingOf } from '../../../files/iq/recording';
import type { Plan } from '../../ppdu/plan';
import { hasData } from '../../ppdu/vector';
import { dataObjections, dcFindings, limitNotes, objections } from '../../rx/objections';
import type { Received } from '../../rx/receive';
import { measureSpectrum } from '../../rx/spectrum';
import { primaryChannel } from '../../spec/dru/modes';
import { durationOf } from '../../spec/fields';
import { bytesOfWord } from '../../spec/frames/build';
import type { Payload } from '../../tx/transmit';
import { overTheAir } from '../air';
import { listen, NOTHING_FOUND } from '../listen';
import { pictureOf } from '../picture';
import { spectrumOf } from '../waveform';
import { traceBit } from './bit-trace';
import { payloadOf, payloadsOf } from './content';
import { describeSent } from './describe';
import { LINEAR_DB, NONE_DB } from './fault-params';
import { findingsOf, followedFindings } from './findings';
import type { PreambleConfig } from './params';
import { entryOf } from './recording';
import { send } from './send';
import { asSent, setUp, type Setup } from './setup';

/** What is sent, and what the views show of it. */
const transmitted = workStage(function* (config: PreambleConfig) {
  const setup = setUp(config);
  const { plan, rateMhz, lead } = setup;
  const payloads = setup.isWhole ? payloadsOf(config, plan) : undefined;
  const chains = yield* send(setup, payloads);
  const show = memoize(() => {
    const samples = chains[setup.chain];
    const own = partOf(samples, Math.round((durationOf(lead) * rateMhz) / 1000), Infinity);
    const rateHz = 1e6 * rateMhz;
    return {
      ...describeSent(setup, samples),
      length: own.re.length,
      spectrum: spectrumOf(own, rateHz),
      mask: measureSpectrum(recordingOf('', own, rateHz), { startSample: 0, frequencyHz: 0 }, plan),
    };
  });
  return { payloads, chains, show };
});

/** The samples on the air, and at the antennas. */
export function* sendAndHear({ config, plan, sender, rateMhz, antennas }: Setup) {
  const { payloads, chains, show } = yield* within(0, 0.5, transmitted(asSent(config)));
  const sent = {
    chains,
    rateMhz,
    bandwidth: plan.vector.bandwidth,
    channels: (sender ?? plan).channels.length,
  };
  const dcDb = config.dcDb > NONE_DB ? config.dcDb : -Infinity;
  return { payloads, show, ...(yield* within(0.5, 1, overTheAir(sent, config, { antennas, dcDb }))) };
}

/** A Trigger that is sent must be received; one that is not is known to the AP, whose own it is. */
export function* exchange(setup: Setup) {
  const { config, plan, rateMhz, trigger, lead } = setup;
  const { payloads, show, antennas, truth } = yield* within(0, 0.45, sendAndHear(setup));
  const recording = recordingOf('The air', antennas, 1e6 * rateMhz);
  const known = trigger && !lead.length ? bytesOfWord(trigger) : undefined;
  const watchedNs = durationOf(lead) + Math.min(plan.preambleNs, config.ppdu === 'er' ? 40_000 : Infinity);
  const all = yield* within(0.45, 1, listen(recording, watchedNs, known, primaryChannel(plan.vector)));
  return { payloads, show, recording, truth, all };
}

/** By the plan's users: the wrong bits in what was decoded for each. Null where nothing was. */
function bitErrorsOf(plan: Plan, payloads: Payload[] | undefined, received?: Received) {
  return plan.users.map(({ user, ru, firstStream }, n) => {
    const { reception } =
      received?.data?.users.find(
        ({ planned, user: heard }) =>
          planned?.ru === ru &&
          planned.firstStream === firstStream &&
          (plan.users.length === 1 || heard.staId === user.staId),
      ) ?? {};
    return reception && payloads
      ? payloads[n].psdu.reduce((wrong, octet, at) => wrong + onesIn(octet ^ reception.psdu[at]), 0)
      : null;
  });
}

const simulated = workStage(function* (config: PreambleConfig) {
  const setup = setUp(config);
  const { plan, rateMhz, lead } = setup;
  const { payloads, show, recording, truth, all } = yield* exchange(setup);
  const received = lead.length ? all.find(({ reading }) => reading.format !== 'non-HT') : all.at(0);
  const trigger = lead.length ? all.find((one) => one !== received) : undefined;
  const entry = received ? entryOf(recording, received) : null;
  const sent = show();
  const leadSamples = Math.round((durationOf(lead) * rateMhz) / 1000);
  const startSample = truth.startSample + leadSamples;
  const result = {
    ...sent.result,
    received: entry,
    receivedTrigger: trigger ? entryOf(recording, trigger) : null,
    truth: { ...truth, startSample, bitErrors: bitErrorsOf(plan, payloads, received) },
  };
  const plot = {
    ...sent.plot,
    spectra: [
      sent.spectrum,
      spectrumOf(recording.read(startSample, Math.min(sent.length, 2 ** 16)), recording.rateHz),
    ],
    /** Of the chain that is shown, before any channel. */
    sentMask: sent.mask,
    picture: received ? pictureOf(recording, received) : null,
  };
  const findings = findingsOf(setup);
  // Symbols without a window may miss the mask by themselves, which its panel shows.
  const isImpaired = config.backOffDb < LINEAR_DB || config.iqGainDb !== 0 || config.iqPhaseDeg !== 0;
  const heard = received
    ? [
        ...objections(received.reading, 'snrDb'),
        ...dataObjections(received, 'snrDb'),
        ...dcFindings(entry?.dcDb ?? Infinity, 'dcDb'),
        ...(entry
          ? limitNotes({ ...entry, mask: isImpaired ? plot.sentMask.verdict : null }, 'backOffDb')
          : []),
      ]
    : [NOTHING_FOUND];
  // A receiver objects to a broken rule too, but once is enough.
  const isNews = ({ source, status }: Finding) =>
    status === 'assumed' ||
    !findings.some((finding) => finding.source === source && source.includes('Motion'));
  return { result, plot, findings: [...findings, ...heard.filter(isNews)] };
});

const traced = workStage(function* (config: PreambleConfig, followedUser: number, followedBit: number) {
  const { plan, isWhole } = setUp(config);
  const user = isWhole
    ? (plan.users.find(({ position }) => position === followedUser - 1) ?? plan.users.at(0))
    : undefined;
  return user ? yield* traceBit(plan, user, payloadOf(config, plan, user), followedBit) : null;
});

/** Following another bit changes nothing on the air, so the last simulation is kept. */
export function* simulate(config: PreambleConfig) {
  const onAir = hasData(config) ? { ...config, followedUser: 1, followedBit: 0 } : config;
  const { result, plot, findings } = yield* within(0, 0.95, simulated(onAir));
  const trace = yield* within(0.95, 1, traced(asSent(config), config.followedUser, config.followedBit));
  return { result, plot: { ...plot, trace }, findings: [...findings, ...followedFindings(setUp(config))] };
}
