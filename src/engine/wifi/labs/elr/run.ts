import { bitsOfWords, type Bits } from '../../../bits/bits';
import { sum } from '../../../core/collections';
import { error, warning, type Finding } from '../../../core/finding';
import { count } from '../../../core/words';
import { dbOfPower, powerOfDb } from '../../../dsp/decibel';
import { durationOf, placeFields } from '../../spec/fields';
import { durationRules } from '../../ppdu/rules/index';
import { listen } from '../listen';
import { timelineOf } from '../waveform';
import { motion } from '../../spec/sources';
import { signalExtensionNs } from '../../spec/timing';
import type { ElrConfig } from './lab';
import { COPIES, infoBitsPerSymbol, SYMBOL_NS } from '../../spec/elr/structure';
import { payloadOf, transmitElr } from './transmit';

function* rules({ band, uplink, bandwidth }: ElrConfig): Generator<Finding> {
  if (band !== 2.4 && !uplink) {
    const fix = { label: 'Send it uplink', patch: { uplink: true } };
    yield error(
      'uplink',
      `In ${band} GHz, ELR is for the uplink only. Downlink ELR is for 2.4 GHz.`,
      motion(74),
      fix,
    );
  }
  if (bandwidth !== 20) {
    const fix = { label: 'Use 20 MHz', patch: { bandwidth: 20 } };
    yield error(
      'bandwidth',
      `An ELR PPDU is 20 MHz wide, not ${bandwidth}, and is sent as such.`,
      motion(92),
      fix,
    );
  }
}

export function transmit(config: ElrConfig) {
  const sent = transmitElr(config);
  return {
    ...sent,
    findings: [...rules(config), ...durationRules('payloadOctets', durationOf(sent.fields))],
  };
}

export function run(config: ElrConfig) {
  const { waveform, fields, symbols, words, findings } = transmit(config);
  const { received, reading, truth, ...heard } = listen(waveform, 1, config);
  const data = reading?.elr?.data;
  const payload = bitsOfWords(payloadOf(config), 8);
  const errorsIn = (bits?: Bits) => (bits ? payload.filter((bit, n) => bit !== bits[n]).length : null);
  const bitErrors = errorsIn(data?.payload);
  const copySnrDb = data ? dbOfPower(sum(data.copySnrsDb.map(powerOfDb)) / COPIES.length) : null;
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
    txtimeUs: (durationOf(fields) + signalExtensionNs(config.band)) / 1000,
    rateMbps: (1000 * infoBitsPerSymbol(config.mcs)) / SYMBOL_NS,
    dataSymbols: symbols,
    sampleRateHz: waveform.rateHz,
    sampleCount: waveform.samples.re.length,
    fields: placeFields(fields),
    words: words.map(({ name, word }) => ({ name, format: word.format, bits: word.bits })),
    received,
    copySnrDb,
    gainDb: data && copySnrDb !== null ? data.combinedSnrDb - copySnrDb : null,
    truth: { ...truth, bitErrors, bitErrorsOfOneCopy: errorsIn(data?.decodeFirstCopy()) },
  };
  const plot = {
    timeline: timelineOf(fields, waveform.samples, waveform.rateHz),
    words: words.map(({ name, word }) => ({ name, word })),
    copies: COPIES.map(({ tones, pilots, dataTones, signs }) => ({
      tones,
      pilots,
      ltf: tones.map((tone) => signs[dataTones.indexOf(tone)] ?? 0),
    })),
    spectra: heard.spectra,
    picture: heard.picture,
  };
  return { result, plot, findings: [...findings, ...heard.findings] };
}
