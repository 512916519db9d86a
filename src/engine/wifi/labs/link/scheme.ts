import { error, warning, type Finding } from '../../../core/finding';
import { dbOfPower } from '../../../dsp/decibel';
import { objectionFinding, rateObjections, type Objection } from '../../ppdu/rules/rate';
import { DataCodec } from '../../spec/data/codec';
import { carrierOf } from '../../spec/data/segments';
import { ASSUMED as DATA } from '../../spec/data/sources';
import { densestMhz, TONES_PER_MHZ } from '../../spec/dru/power';
import { BOOST, COPIES, elrLengthOf, elrLoad, infoBitsPerSymbol, SYMBOL_NS } from '../../spec/elr/structure';
import { infoBitsOf, MCS, mcsName, modulationName, streamBits } from '../../spec/mcs';
import { dataTonesOf, rusOf, wholeBand } from '../../spec/mru';
import { codedBitsPerSymbol, dataLengthOf, type Load } from '../../spec/padding';
import type { RuSize } from '../../spec/ru-sizes';
import { BASE, motion } from '../../spec/sources';
import { DATA_FFT_NS, MAX_PPDU_NS } from '../../spec/timing';
import { user } from '../dru/params';
import { place } from '../dru/place';
import type { Curve, LinkConfig } from './lab';
import { ASSUMED } from './sources';

/** How one curve's packets are sent. */
export interface Scheme {
  label: string;
  codec: DataCodec;
  /** The place of each of the codec's tones. */
  tones: number[];
  streams: number;
  /** Of a tone, over one of a regular RU. */
  gainDb: number;
  /** How many LTF symbols like a data symbol the training is worth. */
  ltfPower: number;
  rateMbps: number;
}

const CODINGS = { bcc: 'BCC', ldpc: 'LDPC', '2xldpc': '2xLDPC' };

function tonesOf(
  { bandwidth }: LinkConfig,
  { kind, size, mcs }: Curve,
): { size: RuSize; tones: number[]; gainDb: number } | undefined {
  const whole = wholeBand(bandwidth);
  if (kind === 'band') {
    const halves = rusOf(bandwidth, carrierOf({ size: whole.size, mcs: MCS[mcs] }));
    return { size: whole.size, tones: halves.flatMap(dataTonesOf), gainDb: 0 };
  }
  const placed = place(
    bandwidth,
    user({ type: kind === 'dru' ? 'dru' : 'rru', dbw: Math.min(bandwidth, 80) as 80, size }),
    0,
  );
  if (!placed) return undefined;
  const { tones, unit, shift } = placed;
  const gainDb = dbOfPower(TONES_PER_MHZ / densestMhz(tones));
  return {
    size: String(size) as RuSize,
    tones: dataTonesOf({ tones, pilots: unit.pilots.map((pilot) => pilot + shift) }),
    gainDb,
  };
}

function elrScheme({ payloadOctets }: LinkConfig, { mcs, coding }: Curve): Scheme {
  const isLdpc = coding !== 'bcc';
  return {
    label: `ELR MCS ${mcs}, ${isLdpc ? 'LDPC' : 'BCC'}`,
    codec: new DataCodec(elrLoad(mcs, isLdpc), elrLengthOf(elrLoad(mcs, isLdpc, payloadOctets))),
    tones: COPIES.flatMap(({ dataTones }) => dataTones),
    streams: 1,
    gainDb: 0,
    // Two boosted symbols, each half as long.
    ltfPower: BOOST ** 2,
    rateMbps: (1000 * infoBitsPerSymbol(mcs)) / SYMBOL_NS,
  };
}

export const rateMbpsOf = (load: Omit<Load, 'coding' | 'payloadOctets'>, giNs: number) =>
  (1000 * infoBitsOf(codedBitsPerSymbol(load)[0], load.mcs.rate)) / (DATA_FFT_NS + giNs);

function labelOf({ kind, size, streams }: Curve, load: Load): string {
  const bits = load.streamBits;
  const isUnequal = bits.some((one) => one !== bits[0]);
  return [
    ...(kind === 'band' ? [] : [`${size}-tone ${kind.toUpperCase()}`]),
    `MCS ${load.mcs.index}`,
    isUnequal
      ? `${bits.map(modulationName).join(' + ')} ${load.mcs.rate}`
      : `${streams > 1 ? `${streams} × ` : ''}${mcsName(load.mcs)}`,
    ...(load.coding === 'ldpc' ? [] : [CODINGS[load.coding]]),
    ...(load.hasImPilots ? ['IM pilots'] : []),
  ].join(', ');
}

function overlong({ payloadOctets }: LinkConfig, { rateMbps }: Scheme, position: number): Finding[] {
  const dataUs = (8 * payloadOctets) / rateMbps;
  const message = `Curve ${position + 1}: the data last ${Math.round(dataUs)} µs, but L-SIG can cover ${MAX_PPDU_NS / 1000} µs.`;
  return 1000 * dataUs > MAX_PPDU_NS ? [warning('payloadOctets', message, BASE.at('L-SIG'))] : [];
}

/** A curve that cannot be sent has no scheme, and a finding says why. */
export function schemeOf(
  config: LinkConfig,
  curve: Curve,
  position: number,
): { scheme?: Scheme; findings: Finding[] } {
  const path = `curves.${position}`;
  const fault = (...objection: Objection) => objectionFinding(path, `Curve ${position + 1}`, objection);
  const { kind, mcs, streams, ueqmPattern, coding, imPilots } = curve;
  if (kind === 'elr') {
    if (mcs > 1)
      return { findings: [fault('ELR has MCS 0 and 1 only', motion(76), 'Use MCS 0', { mcs: 0 })] };
    const scheme = elrScheme(config, curve);
    return { scheme, findings: overlong(config, scheme, position) };
  }
  const on = tonesOf(config, curve);
  if (!on)
    return {
      findings: [
        fault(`${config.bandwidth} MHz has no ${curve.size}-tone ${kind.toUpperCase()}`, motion(65)),
      ],
    };
  const load: Load = {
    size: on.size,
    mcs: MCS[mcs],
    streamBits: streamBits(MCS[mcs], streams, ueqmPattern),
    coding,
    payloadOctets: config.payloadOctets,
    hasImPilots: imPilots && kind === 'band',
  };
  const objections = rateObjections(
    { ...curve, size: on.size },
    { isAlone: kind === 'band' && config.bandwidth >= 80, isMuPpdu: kind !== 'dru' },
  );
  if (kind === 'dru' && streams > 2)
    objections.push(['a DRU carries at most two streams', motion(38), 'Use two', { streams: 2 }]);
  if (load.hasImPilots && coding === 'bcc')
    objections.push(['interference mitigation takes LDPC', motion(245), 'Use LDPC', { coding: 'ldpc' }]);
  if (load.hasImPilots && load.mcs.isDcm)
    objections.push([
      `no places are assumed for IM pilots with the DCM of MCS ${mcs}`,
      DATA.imPilots,
      'Leave them out',
      { imPilots: false } as Partial<Curve>,
    ]);
  const findings = objections.map((objection) => fault(...objection));
  if (streams > config.antennas) {
    const fix = { label: `Use ${streams} antennas`, patch: { antennas: streams } };
    findings.push(
      error(
        path,
        `Curve ${position + 1}: ${streams} streams take ${streams} antennas.`,
        ASSUMED.beamforming,
        fix,
      ),
    );
  }
  if (findings.length) return { findings };

  const codec = new DataCodec(load, dataLengthOf([load]));
  const { codewordBits } = codec;
  if (coding === '2xldpc' && codewordBits !== 3888)
    findings.push(
      warning(
        path,
        `Curve ${position + 1}: the packet is too short for 2xLDPC, so its codewords have ${codewordBits} bits.`,
        motion(55),
      ),
    );
  const scheme = {
    label: labelOf(curve, load),
    codec,
    ...on,
    streams,
    ltfPower: 1,
    rateMbps: rateMbpsOf(load, config.giNs),
    codewordBits,
  };
  return { scheme, findings: [...findings, ...overlong(config, scheme, position)] };
}
