import type { RunContext } from '../../../core/lab';
import type { Recording } from '../../../files/iq/recording';
import { planPpdu } from '../../ppdu/plan';
import { brokenRules } from '../../ppdu/rules/index';
import { readPpdu } from '../../rx/read-ppdu';
import { describeRecording, scanOf } from '../../rx/scan';
import { durationOf, placeFields } from '../../spec/fields';
import { signalExtensionNs } from '../../spec/timing';
import { listen } from '../listen';
import { describeAllocation, overviewOf, pictureOf, toneSetOf } from '../picture';
import { timelineOf } from '../waveform';
import type { PreambleConfig } from './params';
import { stepsOf } from './steps';
import { transmitPreamble } from './transmit';
import { vectorOf } from './vector';

export function transmit(config: PreambleConfig) {
  const plan = planPpdu(vectorOf(config));
  return { plan, waveform: transmitPreamble(config, plan), findings: brokenRules(vectorOf(config), plan) };
}

export function simulate(config: PreambleConfig) {
  const { plan, waveform, findings } = transmit(config);
  const heard = listen(waveform, plan.channels.length, config);
  const words = [plan.lSig, ...plan.uSigs, ...plan.sigs];
  const result = {
    txtimeUs: (durationOf(plan.fields) + signalExtensionNs(config.band)) / 1000,
    lSigLength: Number(plan.lSig.word.values.length),
    sigSymbols: plan.sigSymbols,
    ltfSymbols: config.ppdu === 'er' ? 0 : plan.ltfCount,
    dataSymbols: plan.data?.symbols ?? 0,
    preFecPaddingFactor: plan.data?.segments ?? null,
    ldpcExtra: plan.data?.hasExtraSegment ?? null,
    extensionUs: plan.extensionNs / 1000,
    peDisambiguity: plan.data ? plan.peDisambiguity : null,
    channels: plan.channels,
    ruAllocation: plan.allocation ?? null,
    sampleRateHz: waveform.rateHz,
    sampleCount: waveform.samples.re.length,
    fields: placeFields(plan.fields),
    words: words.map(({ name, word, channels }) => ({
      name,
      format: word.format,
      bits: word.bits,
      channels,
    })),
    users: plan.users.map(({ user, position, ru, load }) => ({
      position,
      staId: user.staId,
      size: ru.size,
      index: ru.index,
      mcs: load.mcs.index,
      streams: user.streams,
      bitsPerTone: load.streamBits,
      coding: load.coding,
    })),
    received: heard.received,
    truth: heard.truth,
  };
  const plot = {
    kind: 'simulation' as const,
    timeline: timelineOf(plan.fields, waveform.samples, waveform.rateHz),
    steps: words.map(stepsOf),
    toneSets: config.users.map((_, position) =>
      toneSetOf(plan.users.find((one) => one.position === position)?.ru),
    ),
    allocation: describeAllocation(plan.allocation),
    spectra: heard.spectra,
    picture: heard.picture,
  };
  // A receiver objects to a broken rule too, but once is enough.
  const isNews = ({ source }: { source: string }) =>
    !findings.some((finding) => finding.source === source && source.includes('Motion'));
  return { result, plot, findings: [...findings, ...heard.findings.filter(isNews)] };
}

export function inspect({ ppduNumber }: PreambleConfig, recording: Recording) {
  const { findings, ...result } = describeRecording(recording);
  const shown = Math.min(ppduNumber, result.ppdus.length) - 1;
  const sighting = scanOf(recording).sightings.at(shown);
  const picture = sighting ? pictureOf(recording, sighting, readPpdu(recording, sighting)) : null;
  return {
    result,
    plot: { kind: 'recording' as const, shown, overview: overviewOf(recording), picture },
    findings,
  };
}

export const run = (config: PreambleConfig, { file }: RunContext<Recording> = {}) =>
  file ? inspect(config, file) : simulate(config);
