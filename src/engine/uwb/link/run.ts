import { bitsOf, bitsOfWords, hexOf } from '../../bits/bits';
import { encode } from '../../bits/encode';
import { indices, sum } from '../../core/collections';
import { error, info, warning, type Finding } from '../../core/finding';
import { stage } from '../../core/stage';
import { count } from '../../core/words';
import { finish, within } from '../../core/work';
import type { ComplexBuffer } from '../../dsp/complex';
import { dbOfPower } from '../../dsp/decibel';
import { describeChains } from '../cir/measure';
import { sfdSequence } from '../codes';
import { buildPacket, type PacketShape } from '../packet/structure';
import { PHR, phrValues } from '../phr';
import { TAP_NS } from '../units';
import { receiveSamples } from './air';
import { EQUALISED_TAPS } from './demodulate';
import { DATA_ONLY, type LinkConfig } from './lab';
import { outline, strongestPath } from './outline';
import { receive, STRONGEST_TAP, UNIT_LSB, type Reception } from './receiver';
import { ASSUMED } from './sources';

const MAX_PLOTTED_SOFT_VALUES = 400;

/** Short enough to show the gaps between fields. */
const POWER_BLOCK_SAMPLES = 182;

function powerOverTime({ re, im }: ComplexBuffer): Float32Array {
  return new Float32Array(Math.floor(re.length / POWER_BLOCK_SAMPLES)).map((_, block) => {
    let energy = 0;
    for (let n = block * POWER_BLOCK_SAMPLES, end = n + POWER_BLOCK_SAMPLES; n < end; n++)
      energy += re[n] * re[n] + im[n] * im[n];
    return dbOfPower(energy / POWER_BLOCK_SAMPLES);
  });
}

function bitErrors(sent: number[], received: number[]): number {
  const differences = indices(Math.max(sent.length, received.length)).map((n) =>
    n in sent && n in received ? sent[n] ^ received[n] : 0xff,
  );
  return sum([...bitsOfWords(differences, 8)]);
}

/** Many times the width of a pulse. */
const FALSE_LOCK_NS = 20;

function* receptionFindings(
  config: LinkConfig,
  reception: Reception | string,
  errors: number | null,
): Generator<Finding> {
  const failure = (message: string) => error('snrDb', message, ASSUMED.receiver);
  if (config.format === DATA_ONLY && config.cirFrom === 'sens') {
    yield info(
      'cirFrom',
      'A data packet has no SENS field, so the CIR comes from SYNC.',
      ASSUMED.otherPackets,
      { label: 'Use SYNC', patch: { cirFrom: 'sync' } },
    );
  }
  if (typeof reception === 'string') {
    yield failure(
      reception === 'no packet'
        ? 'The receiver hears no SYNC field above the noise.'
        : 'The receiver hears SYNC, but cannot find the SFD.',
    );
    return;
  }
  const strongestNs = strongestPath(config)?.delayNs ?? 0;
  // At the limit of its range, noise can pass for the SFD, and nothing else tells in a packet without data.
  const foundNs = reception.fields[0].sample * TAP_NS - config.startNs;
  if (config.paths.every(({ delayNs }) => Math.abs(foundNs - delayNs) > FALSE_LOCK_NS))
    yield failure(
      `Compared with what was sent, the arrival is ${Math.round(Math.abs(foundNs - strongestNs))} ns off: the receiver has locked on the wrong place.`,
    );
  const [earliestNs, latestNs] = [4 - STRONGEST_TAP, EQUALISED_TAPS - STRONGEST_TAP - 4].map((taps) =>
    Math.round(taps * TAP_NS),
  );
  for (const [n, { delayNs }] of config.paths.entries()) {
    if (delayNs >= strongestNs + earliestNs && delayNs <= strongestNs + latestNs) continue;
    const message = `The receiver looks from ${-earliestNs} ns before the strongest path to ${latestNs} ns after it, so path ${n + 1} is only interference to it.`;
    yield warning(`paths.${n}`, message, ASSUMED.receiver);
  }
  if (reception.phr?.status === 'damaged')
    yield failure(
      'The PHR has more errors than SECDED can correct, so the length of the payload is unknown.',
    );
  if (reception.phr?.status === 'corrected')
    yield warning('snrDb', 'SECDED corrected one bit of the PHR.', ASSUMED.receiver);
  if (errors) yield failure(`Compared with what was sent, the payload has ${count(errors, 'wrong bit')}.`);
}

const packetOf = stage((shape: PacketShape, octets: number[]) => {
  const data =
    shape.format === 0 ? undefined : { phrBits: bitsOf(encode(PHR, phrValues(octets.length)).bits), octets };
  return buildPacket(shape, data, shape.format !== DATA_ONLY);
});

export function* work(config: LinkConfig) {
  const sent = Array.from(config.message, (letter) => letter.charCodeAt(0));
  const { format, codeIndex, psr, sfd, ssr, segments, rateMbps, cirFrom, kaiserBeta } = config;
  const shape = { format, codeIndex, psr, sfd, ssr, segments, rateMbps };
  const samples = yield* within(0, 0.5, receiveSamples(config, packetOf({ ...shape, kaiserBeta }, sent)));
  const outcome = yield* within(0.5, 1, receive(samples, { ...shape, cirFrom }));
  const reception = typeof outcome === 'string' ? undefined : outcome;
  const { octets, chains = [] } = reception ?? {};
  const errors = octets ? bitErrors(sent, octets) : null;

  const known = outline(config);
  const result = {
    sampleCount: samples[0].re.length,
    found: reception !== undefined,
    arrivalNs: reception ? reception.fields[0].sample * TAP_NS : null,
    offsetPpm: reception?.offsetPpm ?? null,
    phr: reception?.phr?.status ?? null,
    payloadHex: octets ? hexOf(bitsOfWords(octets, 8)) : null,
    payloadText: octets ? String.fromCharCode(...octets).replace(/[^ -~]/g, '·') : null,
    chains: describeChains(chains, config.antennas),
    truth: { ...known.result.truth, bitErrors: errors },
  };
  const plot = {
    powerDb: powerOverTime(samples[0]),
    blockNs: POWER_BLOCK_SAMPLES * TAP_NS,
    fields: reception?.fields.map(({ name, sample }) => ({ name, startNs: sample * TAP_NS })) ?? [],
    symbols:
      reception?.symbols.slice(0, reception.syncSymbols + sfdSequence(sfd).length) ?? new Float32Array(),
    syncSymbols: reception?.syncSymbols ?? 0,
    soft: reception?.soft.slice(0, MAX_PLOTTED_SOFT_VALUES) ?? new Float32Array(),
    cirsDb: chains.map(({ power }) =>
      power.slice(0, EQUALISED_TAPS).map((value) => Math.max(-200, dbOfPower(value / UNIT_LSB ** 2))),
    ),
    strongestTap: STRONGEST_TAP,
    phr: reception?.phr?.word,
  };
  return {
    result,
    plot,
    findings: [...known.findings, ...receptionFindings(config, outcome, errors)],
  };
}

export const run = (config: LinkConfig) => finish(work(config));
