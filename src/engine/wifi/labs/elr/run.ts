import { onesIn } from '../../../bits/bits';
import { sum } from '../../../core/collections';
import { error, warning, type Finding } from '../../../core/finding';
import { count } from '../../../core/words';
import { finish } from '../../../core/work';
import { dbOfPower, powerOfDb } from '../../../dsp/decibel';
import { recordingOf } from '../../../files/iq/recording';
import { rateMbpsOf } from '../../ppdu/loads';
import { planPpdu } from '../../ppdu/plan';
import { brokenRules } from '../../ppdu/rules';
import { combiningOf } from '../../rx/elr';
import { objections } from '../../rx/objections';
import { summarize } from '../../rx/summary';
import { COPIES } from '../../spec/elr/structure';
import { placeFields } from '../../spec/fields';
import { ELR_RECEIVER_TEST, evmLimitOf } from '../../spec/limits';
import { motion } from '../../spec/sources';
import { transmitAll } from '../../tx/transmit';
import { overTheAir } from '../air';
import { listen, NOTHING_FOUND } from '../listen';
import { pictureOf } from '../picture';
import { spectrumOf, timelineOf, waveformOf } from '../waveform';
import type { ElrConfig } from './lab';
import { vectorOf } from './vector';

/** The text, repeated to the payload's length. Without text, zeros. It is the PSDU as it stands, with no frame around it. */
const payloadOf = ({ message, payloadOctets }: ElrConfig) =>
  Uint8Array.from({ length: payloadOctets }, (_, n) => message.charCodeAt(n % message.length) || 0);

/** The lab has its one user's keys beside the others. */
function inConfigTerms({ path, fix, ...finding }: Finding): Finding {
  const keyOf = (at: string) => (/^users(\.0)?$/.test(at) ? 'payloadOctets' : at.replace('users.0.', ''));
  const patch = Object.fromEntries(Object.entries(fix?.patch ?? {}).map(([at, value]) => [keyOf(at), value]));
  return { ...finding, path: keyOf(path), ...(fix && { fix: { ...fix, patch } }) };
}

function send(config: ElrConfig) {
  const vector = vectorOf(config);
  const plan = planPpdu(vector);
  const rateMhz = 20 * config.oversampling;
  const payloads = [{ psdu: payloadOf(config), seed: config.scramblerSeed }];
  const chains = finish(transmitAll(plan, { rateMhz, payloads }));
  const hear = () => finish(overTheAir({ chains, rateMhz, bandwidth: 20, channels: 1 }, config));
  return { plan, rateMhz, chains, hear, findings: brokenRules(vector, plan).map(inConfigTerms) };
}

export function transmit(config: ElrConfig) {
  const { plan, rateMhz, chains, hear, findings } = send(config);
  const heard = config.asReceived ? hear() : undefined;
  const description = `UHR ELR PPDU, 20 MHz, MCS ${config.mcs}, BSS color ${config.bssColor}, as ${heard ? 'received' : 'sent'}`;
  return {
    waveform: waveformOf(
      heard?.antennas ?? chains,
      rateMhz,
      plan.fields,
      description,
      heard?.truth.startSample,
    ),
    findings,
  };
}

export function run(config: ElrConfig) {
  const {
    plan,
    rateMhz,
    chains: [samples],
    hear,
    findings,
  } = send(config);
  const { antennas, truth } = hear();
  const recording = recordingOf('The air', antennas, 1e6 * rateMhz);
  const found = finish(listen(recording, plan.preambleNs)).at(0);
  const received = found ? summarize(recording, found) : null;
  const { planned, reception } = (received?.elr?.payloadHex && found?.data?.users[0]) || {};
  const data = found?.data && planned && reception && combiningOf(found.data.plan, planned, reception);
  const errorsIn = (psdu?: Uint8Array) =>
    psdu ? payloadOf(config).reduce((wrong, octet, n) => wrong + onesIn(octet ^ psdu[n]), 0) : null;
  const bitErrors = errorsIn(reception?.psdu);
  const copySnrDb = data ? dbOfPower(sum(data.copySnrsDb.map(powerOfDb)) / COPIES.length) : null;
  const words = [plan.lSig, ...plan.uSigs, ...plan.sigs];

  if (received && received.format !== 'ELR')
    findings.push(
      error(
        'snrDb',
        `The receiver did not find the mark, and took the format for ${received.format}.`,
        motion(80),
      ),
    );
  if (bitErrors)
    findings.push(warning('snrDb', `The payload has ${count(bitErrors, 'wrong bit')}.`, motion(93)));

  const { sensitivityDbm, adjacentRejectionDb, nonAdjacentRejectionDb, psduOctets } = ELR_RECEIVER_TEST;
  const result = {
    txtimeUs: plan.txtimeNs / 1000,
    rateMbps: rateMbpsOf(plan.users[0].load, plan.symbolNs),
    dataSymbols: plan.data?.symbols ?? 0,
    sampleRateHz: recording.rateHz,
    sampleCount: samples.re.length,
    fields: placeFields(plan.fields),
    words: words.map(({ name, word }) => ({ name, format: word.format, bits: word.bits })),
    received,
    limits: {
      sensitivityDbm,
      adjacentRejectionDb,
      nonAdjacentRejectionDb,
      psduOctets,
      evmDb: evmLimitOf(config.mcs, 'elr').limitDb,
    },
    copySnrDb,
    gainDb: data && copySnrDb !== null ? data.combinedSnrDb - copySnrDb : null,
    truth: { ...truth, bitErrors, bitErrorsOfOneCopy: errorsIn(data?.decodeFirstCopy()) },
  };
  const plot = {
    timeline: timelineOf(plan.fields, samples, recording.rateHz),
    words: words.map(({ name, word }) => ({ name, word })),
    copies: COPIES.map(({ tones, pilots, dataTones, signs }) => ({
      tones,
      pilots,
      ltf: tones.map((tone) => signs[dataTones.indexOf(tone)] ?? 0),
    })),
    spectra: [samples, recording.read(truth.startSample, samples.re.length)].map((one) =>
      spectrumOf(one, recording.rateHz),
    ),
    picture: found ? pictureOf(recording, found) : null,
  };
  return {
    result,
    plot,
    findings: [...findings, ...(found ? objections(found.reading, 'snrDb') : [NOTHING_FOUND])],
  };
}
