import { indices } from '../../../core/collections';
import { info } from '../../../core/finding';
import type { RunContext } from '../../../core/lab';
import { crossing, errorRate, planOf, talliesOf, type Sweep } from '../../../core/sweep';
import { randomStream } from '../../../dsp/random';
import { limitsOf } from '../../spec/limits';
import { DUPLICATE_MCS, MCS_LIST, mcsName, streamBits } from '../../spec/mcs';
import { wholeBand } from '../../spec/mru';
import type { LinkConfig } from './lab';
import { bitErrorsOfPacket } from './packet';
import { rateMbpsOf, schemeOf } from './scheme';
import { ASSUMED } from './sources';

/** The packet error rate at which the standard measures sensitivity. */
const TARGET_PER = 0.1;

/** Keeps a batch to some milliseconds. */
const OCTETS_IN_BATCH = 10_000;

const planned = (config: LinkConfig) =>
  config.curves.map((curve, position) => schemeOf(config, curve, position));

function sweepOver(config: LinkConfig, curves: ReturnType<typeof planned>): Sweep {
  const { snrDb, seed } = config;
  const schemes = curves.flatMap(({ scheme }) => scheme ?? []);
  return {
    key: JSON.stringify({ ...config, giNs: 0 }),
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

export const sweep = (config: LinkConfig) => sweepOver(config, planned(config));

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
            giNs,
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
  const all = planned(config);
  const plan = planOf(sweepOver(config, all));
  const remaining = talliesOf(plan, progress);
  const curves = all.flatMap(({ scheme }, position) => {
    if (!scheme) return [];
    const {
      label,
      rateMbps,
      codec: { codewordBits },
      gainDb,
    } = scheme;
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
      codewordBits,
      powerGainDb: gainDb,
      snrAt10PercentDb: crossing(config.snrDb, tallies, TARGET_PER),
      points,
    };
  });
  const findings = all.flatMap((curve) => curve.findings);
  if (config.curves.some(({ kind }) => kind === 'elr'))
    findings.push(
      info(
        'curves',
        'The ELR curve is of its data alone. The ELR lab also has to find the preamble.',
        ASSUMED.model,
      ),
    );
  const { streams, rows } = mcsTable(config);
  return { result: { curves, tableStreams: streams, mcsTable: rows }, plot: {}, findings, sweep: plan };
}
