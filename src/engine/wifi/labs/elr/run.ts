import { onesIn } from '../../../bits/bits';
import { sum } from '../../../core/collections';
import { error, warning } from '../../../core/finding';
import { workStage } from '../../../core/stage';
import { count } from '../../../core/words';
import { finish, within } from '../../../core/work';
import type { ComplexBuffer } from '../../../dsp/complex';
import { dbOfPower, powerOfDb } from '../../../dsp/decibel';
import { recordingOf } from '../../../files/iq/recording';
import { planPpdu } from '../../ppdu/plan';
import { combiningOf } from '../../rx/elr';
import { objections } from '../../rx/objections';
import { summarize } from '../../rx/summary';
import { COPIES } from '../../spec/elr/structure';
import { motion } from '../../spec/sources';
import { transmitAll } from '../../tx/transmit';
import { overTheAir } from '../air';
import { listen, NOTHING_FOUND } from '../listen';
import { pictureOf } from '../picture';
import { spectrumOf, waveformOf } from '../waveform';
import type { ElrConfig } from './lab';
import { asSent, describeSent, rateMhzOf } from './outline';
import { vectorOf } from './vector';

/** The text, repeated to the payload's length. Without text, zeros. It is the PSDU as it stands, with no frame around it. */
const payloadOf = ({ message, payloadOctets }: ElrConfig) =>
  Uint8Array.from({ length: payloadOctets }, (_, n) => message.charCodeAt(n % message.length) || 0);

const sent = workStage(function* (config: ElrConfig) {
  const rateMhz = rateMhzOf(config);
  const payloads = [{ psdu: payloadOf(config), seed: config.scramblerSeed }];
  const plan = planPpdu(vectorOf(config));
  const chains = yield* transmitAll(plan, { rateMhz, payloads });
  return {
    plan,
    rateMhz,
    chains,
    ...describeSent(config, chains[0]),
    spectrum: spectrumOf(chains[0], 1e6 * rateMhz),
  };
});

const hear = (config: ElrConfig, chains: ComplexBuffer[]) =>
  overTheAir({ chains, rateMhz: rateMhzOf(config), bandwidth: 20, channels: 1 }, config);

export function transmit(config: ElrConfig) {
  const { plan, rateMhz, chains, findings } = finish(sent(asSent(config)));
  const heard = config.asReceived ? finish(hear(config, chains)) : undefined;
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

export function* work(config: ElrConfig) {
  const { plan, rateMhz, chains, spectrum, ...known } = yield* within(0, 0.15, sent(asSent(config)));
  const { antennas, truth } = yield* within(0.15, 0.3, hear(config, chains));
  const recording = recordingOf('The air', antennas, 1e6 * rateMhz);
  const found = (yield* within(0.3, 0.9, listen(recording, plan.preambleNs))).at(0);
  const received = found ? summarize(recording, found) : null;
  const { planned, reception } = (received?.elr?.payloadHex && found?.data?.users[0]) || {};
  const data = found?.data && planned && reception && combiningOf(reception, found.data.plan, planned);
  const errorsIn = (psdu?: Uint8Array) =>
    psdu ? payloadOf(config).reduce((wrong, octet, n) => wrong + onesIn(octet ^ psdu[n]), 0) : null;
  const bitErrors = errorsIn(reception?.psdu);
  const copySnrDb = data ? dbOfPower(sum(data.copySnrsDb.map(powerOfDb)) / COPIES.length) : null;
  const findings = [...known.findings];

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

  const result = {
    ...known.result,
    received,
    copySnrDb,
    gainDb: data && copySnrDb !== null ? data.combinedSnrDb - copySnrDb : null,
    truth: { ...truth, bitErrors, bitErrorsOfOneCopy: errorsIn(data?.decodeFirstCopy()) },
  };
  const plot = {
    ...known.plot,
    spectra: [spectrum, spectrumOf(recording.read(truth.startSample, chains[0].re.length), recording.rateHz)],
    picture: found ? pictureOf(recording, found) : null,
  };
  return {
    result,
    plot,
    findings: [...findings, ...(found ? objections(found.reading, 'snrDb') : [NOTHING_FOUND])],
  };
}

export const run = (config: ElrConfig) => finish(work(config));
