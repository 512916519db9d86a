import { bitsOfWords, type Bits } from '../../bits/bits';
import type { Chips } from '../../core/chips';
import { indices } from '../../core/collections';
import { stage } from '../../core/stage';
import { group, totalTicks, type Span, type Timeline } from '../../core/timeline';
import { preambleCode, sfdSequence, spreadSymbol } from '../codes';
import { PULSE_CHIPS, sensingPulse } from '../pulse';
import { ASSUMED, HRP, PAYLOAD_FIELD, SENS_FIELD, SYNC_FIELD } from '../sources';
import { CHIP_NS } from '../units';
import type { PacketConfig } from './lab';
import { dataModulator } from './modulate';
import { BURSTS, burstChips, type RateMbps } from './rates';

const PULSE_SAMPLES = 97;

export type PacketShape = Omit<PacketConfig, 'payloadOctets' | 'seed'> & {
  /** The gap between two segments, if the carrier changes there. */
  extendedGapSymbols?: number;
};

export interface PacketData {
  phrBits: Bits;
  octets: number[];
}

function preambleFields(config: PacketShape, ticks: number): Span[] {
  const symbol = (sign: number) => ({ ticks, plural: 'symbols', chips: { pattern: 'symbol', sign } });
  const delimiter = Array.from(sfdSequence(config.sfd), (sign, i): Span => {
    const short = ['−', '0', '+'][sign + 1];
    return { name: `Symbol ${i + 1} (${short})`, short, kind: 'delimiter', ...symbol(sign) };
  });
  return [
    group(
      {
        name: 'SYNC',
        kind: 'preamble',
        source: SYNC_FIELD,
        note: 'The receiver locks to these repeats of the code.',
      },
      [{ name: 'Symbol', kind: 'preamble', repeat: config.psr, ...symbol(1) }],
    ),
    group(
      {
        name: 'SFD',
        kind: 'delimiter',
        source: HRP.at('Table 15-7c'),
        note: 'A pattern of signs marks the end of SYNC.',
      },
      delimiter,
    ),
  ];
}

function sensField(config: PacketShape, ticks: number): Span {
  const gap: Span = {
    name: 'Gap',
    kind: 'gap',
    ticks,
    source: ASSUMED.gaps,
    note: 'Silence, in which echoes die away.',
  };
  const segments = indices(config.segments).flatMap((i) => [
    i && config.extendedGapSymbols
      ? {
          ...gap,
          name: 'Extended gap',
          ticks: ticks * config.extendedGapSymbols,
          note: 'Both radios move to the next carrier.',
          source: ASSUMED.extendedGap,
        }
      : gap,
    group(
      { name: `Segment ${i + 1}`, short: `${i + 1}`, kind: 'sensing', note: 'Gives one CIR per antenna.' },
      [
        {
          name: 'Symbol',
          plural: 'symbols',
          kind: 'sensing',
          ticks,
          repeat: config.ssr,
          chips: { pattern: 'symbol', sign: 1 },
        },
      ],
    ),
  ]);
  const note = 'The receiver estimates the CIR from these symbols.';
  return group(
    { name: 'SENS', kind: 'sensing', source: SENS_FIELD, note },
    config.format === 1 ? [...segments, gap] : segments,
  );
}

function dataField(config: PacketShape, field: Omit<Span, 'ticks'>, chips: Chips): Span {
  const { kind, name } = field;
  const ticks = burstChips(BURSTS[config.rateMbps]);
  const parts = ['g0', 'g1'].flatMap((short): Span[] => [
    { name: `Burst ${short}`, short, kind, ticks, note: 'One coded bit, scrambled pulse by pulse.' },
    { name: 'Guard', kind: 'gap', ticks },
  ]);
  const symbols = group(
    { name: 'Symbol', plural: 'symbols', kind, repeat: chips.length / totalTicks(parts) },
    parts,
  );
  return group({ ...field, chips: { pattern: name, sign: 1 } }, [symbols]);
}

/** The longest payload has millions of chips, which no other field changes. */
const dataChips = stage((codeIndex: number, rateMbps: RateMbps, phrBits: number[], octets: number[]) => {
  const modulate = dataModulator(preambleCode(codeIndex), BURSTS[rateMbps]);
  return { PHR: modulate(Uint8Array.from(phrBits)), Payload: modulate(bitsOfWords(octets, 8)) };
});

function dataFields(config: PacketShape, { phrBits, octets }: PacketData) {
  const patterns = dataChips(config.codeIndex, config.rateMbps, [...phrBits], [...octets]);
  const phr = {
    name: 'PHR',
    kind: 'header',
    source: ASSUMED.phrRate,
    note: '19 bits and 6 tail bits.',
  } as const;
  const payload = {
    name: 'Payload',
    kind: 'payload',
    source: PAYLOAD_FIELD,
    note: 'The PSDU and 6 tail bits.',
  } as const;
  return {
    patterns,
    spans: [dataField(config, phr, patterns.PHR), dataField(config, payload, patterns.Payload)],
  };
}

/** The packet in chips, with the RMARKER at the peak of the first pulse after the SFD. */
export function buildPacket(config: PacketShape, given?: PacketData, hasSens = true): Timeline {
  const code = preambleCode(config.codeIndex);
  const symbol = spreadSymbol(code);
  const preamble = preambleFields(config, symbol.length);
  const sens = hasSens ? [sensField(config, symbol.length)] : [];
  const data = given ? dataFields(config, given) : { patterns: {}, spans: [] };
  const sensFirst = hasSens && config.format !== 2;
  const silentChips = sensFirst ? symbol.length + symbol.findIndex((chip) => chip !== 0) : 0;

  const pulse = sensingPulse(config.kaiserBeta);
  const sampleAt = (i: number) => pulse.at((i / (PULSE_SAMPLES - 1) - 0.5) * pulse.durationNs);
  return {
    tickNs: CHIP_NS,
    spans: [...preamble, ...(sensFirst ? [...sens, ...data.spans] : [...data.spans, ...sens])],
    patterns: { symbol, ...data.patterns },
    markers: [{ name: 'RMARKER', tick: totalTicks(preamble) + silentChips }],
    pulse: { samples: Float32Array.from(indices(PULSE_SAMPLES), sampleAt), ticks: PULSE_CHIPS },
  };
}
