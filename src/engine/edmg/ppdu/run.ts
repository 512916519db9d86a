import type { Scope } from '../../bits/format';
import { indices } from '../../core/collections';
import { summarizeFields, totalTicks } from '../../core/timeline';
import { dmgDurationTc } from '../dmg-header';
import { readHeaders } from '../receiver/headers';
import { coefficientMatrix, syncSubfield } from '../sync';
import { sweepSubfields, sweptBeams } from '../trn';
import { CHANNEL_MHZ, centreMhzOf, TC_NS } from '../units';
import { codedFields } from './headers';
import type { EdmgConfig } from './params';
import { ppduRules } from './rules';
import { buildPpdu, DUPLICATED_FIELDS } from './structure';
import { edmgDurationTc, timingOf } from './timing';
import { phyConfigOf, rxVectorOf, txVectorOf } from './vectors';
import { legacySamples, samplesOf } from './waveform';

export function transmit(config: EdmgConfig) {
  const timeline = buildPpdu(config, codedFields(config).blocks);
  const labels = timeline.spans.map((span, n) => ({
    name: span.name,
    startSample: totalTicks(timeline.spans.slice(0, n)),
    sampleCount: span.ticks,
  }));
  const waveform = {
    samples: samplesOf(timeline),
    rateHz: 1.76e9 * config.bonding,
    labels,
    description: `EDMG multi-static sensing PPDU with ${config.stations} Sync subfields, one sample per chip`,
  };
  return { waveform, findings: [...ppduRules(config)] };
}

export function run(config: EdmgConfig) {
  const { stations, bonding, sequenceLength, unitsPerBeam } = config;
  const { lHeader, headerA, blocks } = codedFields(config);
  const timeline = buildPpdu(config, blocks);
  const matrix = coefficientMatrix(config.matrix);
  const { pad, txTimeTc } = timingOf(config);
  const heard = readHeaders(legacySamples(timeline));
  const [heardL, heardA] = [heard?.lHeader, heard?.headerA].map((word) => word?.values as Scope | undefined);
  const reading = (tc?: number | null) => (tc ? { durationNs: tc * TC_NS, excessTc: tc - txTimeTc } : null);

  const result = {
    fields: summarizeFields(timeline).map((field) => {
      const lengthTc = field.chips / bonding;
      return { ...field, chips: DUPLICATED_FIELDS.includes(field.name) ? lengthTc : field.chips, lengthTc };
    }),
    txTimeNs: txTimeTc * TC_NS,
    sync: indices(stations).map((row) => ({
      station: row + 1,
      golayPair: syncSubfield(config, row + 1).pair,
      coefficients: matrix[row],
    })),
    padSequences: pad,
    golayLength: sequenceLength * bonding,
    trn: {
      type: unitsPerBeam > 1 ? 'BRP-RX/TX' : 'BRP-TX',
      sweepSubfields: Math.max(0, sweepSubfields(config)),
      beams: sweptBeams(config),
    },
    centerMhz: centreMhzOf(config.channel, bonding),
    bandwidthMhz: CHANNEL_MHZ * bonding,
    lHeader: { bits: lHeader.bits, hex: lHeader.hex, values: lHeader.values },
    headerA: { bits: headerA.bits, hex: headerA.hex, values: headerA.values },
    txVector: txVectorOf(config),
    rxVector: heardA ? rxVectorOf(heardA) : null,
    phyConfig: indices(stations).map((row) => phyConfigOf(row + 1, stations)),
    readBy: {
      dmg: reading(heardL && dmgDurationTc(heardL)),
      edmg: reading(heardA && edmgDurationTc(heardA)),
    },
  };
  return { result, plot: { timeline, matrix, lHeader, header: headerA }, findings: [...ppduRules(config)] };
}
