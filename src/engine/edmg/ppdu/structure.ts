import type { Chips } from '../../core/chips';
import { indices } from '../../core/collections';
import { group, type Span, type SpanKind, type Timeline } from '../../core/timeline';
import { golayPair, type PairIndex } from '../golay';
import { ASSUMED, AY, BF, HEADER_FIELDS, TRN_FIELD } from '../sources';
import { coefficientMatrix, golayPairOf, padBlocks, syncBlocks, type GolayBlock } from '../sync';
import type { EdmgConfig } from './lab';

/** The chip time of one channel. A tick is one chip of the bonded channel. */
export const TC_NS = 1 / 1.76;
export const SC_BLOCK_TC = 512;
export const GUARD_TC = 64;

/** The fields that every channel carries at its own chip rate. */
export const DUPLICATED_FIELDS = ['L-STF', 'L-CEF', 'L-Header', 'EDMG-Header-A'];

const TRANSITION_TC = 1536;

const blocksOf = (text: string) =>
  text.split(' ').map(([sign, sequence]): GolayBlock => ({
    sign: sign === '+' ? 1 : -1,
    sequence: sequence === 'a' ? 'a' : 'b',
  }));

const trainingBlocks = (repeats: number) => blocksOf(`${'+a '.repeat(repeats)}-a`);
const CEF = blocksOf('-b -a +b -a -b +a -b -a -b');
const TRN_SUBFIELD = blocksOf('+a -b +a +b +a -b');

/** The subfields of a TRN unit that are left for the sweep. Negative if the stations do not fit. */
export const sweepSubfields = ({ stations, trnP, trnM }: EdmgConfig) => trnM - (stations - 1) * trnP;

/** Makes spans of Golay blocks, and gathers the sequences that they use. */
function golayWriter() {
  const patterns: Record<string, Chips> = {};
  const write = (blocks: GolayBlock[], length: number, pair: PairIndex, ticks: number, kind: SpanKind) =>
    blocks.map(({ sign, sequence, column }): Span => {
      const pattern = `${sequence}${length}/${pair}`;
      patterns[pattern] ??= golayPair(length, pair)[sequence];
      const signText = sign > 0 ? '+' : '−';
      const signedBy = column === undefined ? '' : ` Its sign comes from column ${column} of the matrix.`;
      const note = `Sequence G${sequence} of Golay pair ${pair}, before the π/2 rotation.${signedBy}`;
      return {
        name: `${signText}G${sequence}${length}`,
        short: signText + sequence,
        plural: 'Golay blocks',
        kind,
        ticks,
        chips: { pattern, sign },
        note,
      };
    });
  return { patterns, write };
}

type Write = ReturnType<typeof golayWriter>['write'];

function preambleFields({ bonding }: EdmgConfig, write: Write): Span[] {
  const legacy = (blocks: GolayBlock[], length: number, kind: SpanKind) =>
    write(blocks, length, 1, length * bonding, kind);
  const guard = legacy(blocksOf('+a'), GUARD_TC, 'header').map((span) => ({
    ...span,
    name: 'GI (Ga64)',
    short: 'GI',
  }));
  const coded: Span = {
    name: 'Coded symbols',
    short: 'Coded',
    undrawn: true,
    kind: 'header',
    ticks: (SC_BLOCK_TC - GUARD_TC) * bonding,
    note: '448 LDPC-coded symbols. Their chips are not drawn.',
  };
  const header = [...guard, coded, ...guard, coded];
  const source = AY.at('non-EDMG preamble');
  const fields = [
    group(
      { name: 'L-STF', kind: 'preamble', source, note: 'For detection and gain control.' },
      legacy(trainingBlocks(16), 128, 'preamble'),
    ),
    group(
      { name: 'L-CEF', short: 'CEF', kind: 'preamble', source, note: 'For channel estimation.' },
      legacy(CEF, 128, 'preamble'),
    ),
    group(
      {
        name: 'L-Header',
        short: 'L',
        kind: 'header',
        source,
        note: 'Tells DMG stations how long to keep off the channel.',
      },
      header,
    ),
    group(
      {
        name: 'EDMG-Header-A',
        short: 'A',
        kind: 'header',
        source: HEADER_FIELDS,
        note: 'Marks the PPDU as multi-static and describes its TRN field.',
      },
      bonding > 1 ? [...header, ...guard] : header,
    ),
  ];
  if (bonding === 1) return fields;
  const stf = write(trainingBlocks(18), 128 * bonding, 1, 128 * bonding, 'preamble');
  return [
    ...fields,
    group(
      {
        name: 'EDMG-STF',
        short: 'STF',
        kind: 'preamble',
        source: AY.at('EDMG-STF'),
        note: 'Sets the gain for the bonded channel.',
      },
      stf,
    ),
  ];
}

function syncField(config: EdmgConfig, write: Write): Span {
  const length = config.sequenceLength * config.bonding;
  const matrix = coefficientMatrix(config.matrix);
  const subfields = indices(config.stations).map((row) => {
    const station = row + 1;
    const note = `Row ${station} of the matrix on Golay pair ${golayPairOf(station)}, sent towards station ${station}.`;
    const blocks = write(syncBlocks(matrix[row]), length, golayPairOf(station), length, 'preamble');
    return group(
      {
        name: `Sync STA ${station}`,
        short: `STA ${station}`,
        kind: 'preamble',
        station,
        source: ASSUMED.syncSubfield,
        note,
      },
      blocks,
    );
  });
  const filler = indices(padBlocks(config.stations, config.bonding)).flatMap(() => blocksOf('+a'));
  const pad = group(
    { name: 'Pad', kind: 'gap', source: ASSUMED.pad, note: 'Fills Sync up to whole SC blocks.' },
    write(filler, length, 1, length, 'gap'),
  );
  const note =
    'Takes the place of the EDMG-CEF and the data. A station may synchronise on its own subfield alone.';
  return group({ name: 'Sync', kind: 'preamble', source: BF.at('28.9.4.4'), note }, [...subfields, pad]);
}

function trnField(config: EdmgConfig, write: Write): Span {
  const { trnP, trnN, sequenceLength } = config;
  const length = sequenceLength * config.bonding;
  const kind = 'sensing';
  const blocks = write(TRN_SUBFIELD, length, 1, length, kind);
  const subfields = (span: Omit<Span, 'ticks' | 'kind'>, repeat: number) =>
    group(
      { ...span, kind },
      repeat === 1
        ? blocks
        : [group({ name: 'Subfield', plural: 'subfields', kind, repeat, source: TRN_FIELD }, blocks)],
    );

  const perStation = indices(config.stations).map((i) =>
    subfields(
      {
        name: `STA ${i + 1}`,
        short: `S${i + 1}`,
        station: i + 1,
        note: `P subfields on the Sync beam of station ${i + 1}.`,
      },
      trnP,
    ),
  );
  const sweep = Math.max(0, sweepSubfields(config));
  const beams =
    config.unitsPerBeam > 1
      ? [
          subfields(
            { name: 'Held beam', note: 'The transmitter keeps one beam while the receivers sweep.' },
            sweep,
          ),
        ]
      : [
          subfields(
            {
              name: 'Beam',
              repeat: Math.floor(sweep / trnN),
              note: "N subfields on one beam of the transmitter's sweep.",
            },
            trnN,
          ),
          subfields(
            { name: 'Short beam', note: 'Fewer than N subfields are left for the last beam.' },
            sweep % trnN,
          ),
        ];
  const transition = TRANSITION_TC / (TRN_SUBFIELD.length * sequenceLength);
  return group(
    { name: 'TRN', kind, source: BF.at('28.9.4.5'), note: 'The receivers measure the channel on each beam.' },
    [
      subfields({ name: 'Transition', short: 'T', note: 'Time to switch antennas.' }, transition),
      group(
        { name: 'TRN unit', plural: 'TRN units', kind, repeat: config.trnUnits, source: ASSUMED.trnUnit },
        [...perStation, ...beams],
      ),
      subfields(
        { name: 'Closing P', short: 'P', source: ASSUMED.trnUnit, note: 'A last phase reference.' },
        trnP,
      ),
    ],
  );
}

export function buildPpdu(config: EdmgConfig): Timeline {
  const { patterns, write } = golayWriter();
  const spans = [...preambleFields(config, write), syncField(config, write), trnField(config, write)];
  return { tickNs: TC_NS / config.bonding, spans, patterns, markers: [] };
}
