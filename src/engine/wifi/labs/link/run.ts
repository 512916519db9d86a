import { indices, keepLast } from '../../../core/collections';
import type { RunContext } from '../../../core/lab';
import { crossing, errorRate, planOf, talliesOf, type Sweep } from '../../../core/sweep';
import { randomStream } from '../../../dsp/random';
import { rateMbpsOf } from '../../ppdu/loads';
import { planPpdu } from '../../ppdu/plan';
import { limitsOf } from '../../spec/limits';
import { DUPLICATE_MCS, MCS_LIST, mcsName, streamBits } from '../../spec/mcs';
import { wholeBand } from '../../spec/mru';
import { DATA_FFT_NS } from '../../spec/timing';
import { configFindings, curveFindings, stopsCurve } from './findings';
import type { LinkConfig } from './lab';
import { bitErrorsOfPacket } from './packet';
import { schemeOf, vectorOf } from './scheme';

/** The packet error rate at which the standard measures sensitivity. */
const TARGET_PER = 0.1;

/** Keeps a batch to some milliseconds. */
const OCTETS_IN_BATCH = 10_000;

/** A run is repeated for each batch of trials. A curve that cannot be sent has no scheme, and a finding says why. */
const planned = keepLast((config: LinkConfig) => {
  const curves = config.curves.map((curve, position) => {
    const vector = vectorOf(config, curve);
    const plan = planPpdu(vector);
    const findings = curveFindings(config, position, vector, plan);
    return { findings, scheme: findings.some(stopsCurve) ? undefined : schemeOf(curve, plan) };
  });
  const schemes = curves.map(({ scheme }) => scheme);
  return {
    schemes,
    findings: [...curves.flatMap(({ findings }) => findings), ...configFindings(config, schemes)],
  };
});

export function sweep(config: LinkConfig): Sweep {
  const { snrDb, seed } = config;
  const schemes = planned(config).schemes.filter((scheme) => scheme !== undefined);
  return {
    // The guard interval bears on the trials only by the LTF.
    key: JSON.stringify({ ...config, giNs: schemes.map(({ ltfPower }) => ltfPower) }),
    points: schemes.length * snrDb.length,
    maxErrors: config.maxErrors,
    maxTrials: config.maxPackets,
    maxBatch: Math.ceil(OCTETS_IN_BATCH / config.payloadOctets / config.antennas / 2),
    simulate(point, stream, trials) {
      const db = snrDb[point % snrDb.length];
      // A point's trials depend on its SNR and not on its place in the lists, so adding a curve moves no other.
      const random = randomStream(seed, Math.round(1000 * db), stream);
      const bitErrors = indices(trials).map(() =>
        bitErrorsOfPacket(config, schemes[Math.floor(point / snrDb.length)], db, random),
      );
      return { trials, errors: bitErrors.filter(Boolean).length };
    },
  };
}

function mcsTable({ bandwidth, giNs, curves }: LinkConfig) {
  const streams = Math.max(1, ...curves.map((curve) => (curve.kind === 'elr' ? 1 : curve.streams)));
  const rows = MCS_LIST.map((mcs) => {
    const exists = !(mcs.isDcm && streams > 1) && !(mcs.index === DUPLICATE_MCS && bandwidth < 80);
    const { sensitivityDbm, ...limits } = limitsOf(mcs.index);
    return {
      mcs: mcs.index,
      name: mcsName(mcs),
      rateMbps: exists
        ? rateMbpsOf(
            { size: wholeBand(bandwidth).size, mcs, streamBits: streamBits(mcs, streams, null) },
            DATA_FFT_NS + giNs,
          )
        : null,
      sensitivityDbm:
        mcs.index === DUPLICATE_MCS && bandwidth < 80 ? null : sensitivityDbm + 3 * Math.log2(bandwidth / 20),
      ...limits,
    };
  });
  return { streams, rows };
}

export function run(config: LinkConfig, { progress }: RunContext = {}) {
  const { schemes, findings } = planned(config);
  const plan = planOf(sweep(config));
  const remaining = talliesOf(plan, progress);
  const curves = schemes.flatMap((scheme, position) => {
    if (!scheme) return [];
    const { label, rateMbps, codec, codeRate, ldpcExtra, gainDb } = scheme;
    const tallies = remaining.splice(0, config.snrDb.length);
    const points = tallies.map((tally, n) => {
      const { rate, low, high } = errorRate(tally);
      const throughputMbps = rate === null ? null : rateMbps * (1 - rate);
      return {
        snrDb: config.snrDb[n],
        packets: tally.trials,
        packetErrors: tally.errors,
        per: rate,
        perLow: low,
        perHigh: high,
        throughputMbps,
      };
    });
    return {
      position,
      label,
      rateMbps,
      txtimeUs: scheme.plan.txtimeNs / 1000,
      codewordBits: codec.codewordBits,
      codeRate,
      ldpcExtra,
      powerGainDb: gainDb,
      snrAt10PercentDb: crossing(config.snrDb, tallies, TARGET_PER),
      points,
    };
  });
  const { streams, rows } = mcsTable(config);
  return { result: { curves, tableStreams: streams, mcsTable: rows }, plot: {}, findings, sweep: plan };
}
