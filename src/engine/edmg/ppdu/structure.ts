import type { Chips } from '../../core/chips';
import { indices } from '../../core/collections';
import { group, type Span, type SpanKind, type Timeline } from '../../core/timeline';
import { blocksOf, CEF, EDMG_STF, L_STF, TRN_SUBFIELD, type GolayBlock } from '../blocks';
import { golayPair, type PairIndex } from '../golay';
import { ASSUMED, AY, BF, HEADER_FIELDS, TRN_FIELD } from '../sources';
import { padBlocks, syncSubfield } from '../sync';
import { sweepSubfields, transitionSubfields } from '../trn';
import { BLOCK_SYMBOLS, GUARD_TC, TC_NS } from '../units';
import type { CodedBlocks } from './headers';
import type { EdmgConfig } from './params';

/** The fields that every channel carries at its own chip rate. */
export const DUPLICATED_FIELDS = ['L-STF', 'L-CEF', 'L-Header', 'EDMG-Header-A'];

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

/** The fields before Sync. A coded block's symbols are the pattern named by its field and its position. */
function leadingFields({ bonding, layout }: EdmgConfig, write: Write, coded: CodedBlocks): Span[] {
  const training = (blocks: GolayBlock[], length: number) =>
    write(blocks, length, 1, 128 * bonding, 'preamble');
  const scBlocks = (field: keyof CodedBlocks, kind: SpanKind, isClosed: boolean): Span[] => {
    const length = (GUARD_TC * coded[field][0].length) / BLOCK_SYMBOLS;
    const [golay] = write(blocksOf('+a'), length, 1, GUARD_TC * bonding, kind);
    const guard = { ...golay, name: `GI (Ga${length})`, short: 'GI' };
    const blocks = coded[field].flatMap(({ length: symbols }, n): Span[] => [
      guard,
      {
        name: 'Coded symbols',
        short: 'Coded',
        kind,
        ticks: BLOCK_SYMBOLS * bonding,
        chips: { pattern: `${field}/${n}`, sign: 1 },
        note: `${symbols} scrambled, LDPC-coded symbols, before the π/2 rotation.`,
        ...(field === 'EDMG-Header-A' && { source: ASSUMED.headerCoding }),
      },
    ]);
    return isClosed ? [...blocks, guard] : blocks;
  };
  const source = AY.at('non-EDMG preamble');
  const hasData = layout === 'adopted';
  const fields: (false | [Omit<Span, 'ticks'>, Span[]])[] = [
    [
      { name: 'L-STF', kind: 'preamble', source, note: 'For detection and gain control.' },
      training(L_STF, 128),
    ],
    [
      { name: 'L-CEF', short: 'CEF', kind: 'preamble', source, note: 'For channel estimation.' },
      training(CEF, 128),
    ],
    [
      {
        name: 'L-Header',
        short: 'L',
        kind: 'header',
        source,
        note: 'Tells DMG stations how long to keep off the channel.',
      },
      scBlocks('L-Header', 'header', false),
    ],
    [
      {
        name: 'EDMG-Header-A',
        short: 'A',
        kind: 'header',
        source: HEADER_FIELDS,
        note: 'Marks the PPDU as multi-static and describes its TRN field.',
      },
      scBlocks('EDMG-Header-A', 'header', bonding > 1),
    ],
    bonding > 1 && [
      {
        name: 'EDMG-STF',
        short: 'STF',
        kind: 'preamble',
        source: AY.at('EDMG-STF'),
        note: 'Sets the gain for the bonded channel.',
      },
      training(EDMG_STF, 128 * bonding),
    ],
    hasData &&
      bonding > 1 && [
        {
          name: 'EDMG-CEF',
          short: 'CEF',
          kind: 'preamble',
          source: AY.at('28.5.5'),
          note: 'For an estimate of the bonded channel.',
        },
        training(CEF, 128 * bonding),
      ],
    hasData && [
      { name: 'Data', kind: 'payload', source: ASSUMED.layout, note: 'Zeros, scrambled and coded at MCS 4.' },
      scBlocks('Data', 'payload', true),
    ],
  ];
  return fields.flatMap((field) => (field ? group(...field) : []));
}

function syncField(config: EdmgConfig, write: Write): Span {
  const length = config.sequenceLength * config.bonding;
  const subfields = indices(config.stations).map((row) => {
    const station = row + 1;
    const { pair, blocks } = syncSubfield(config, station);
    const note = `Row ${station} of the matrix on Golay pair ${pair}, sent towards station ${station}.`;
    return group(
      {
        name: `Sync STA ${station}`,
        short: `STA ${station}`,
        kind: 'preamble',
        station,
        source: ASSUMED.syncSubfield,
        note,
      },
      write(blocks, length, pair, length, 'preamble'),
    );
  });
  const filler = indices(padBlocks(config, config.stations, config.bonding)).flatMap(() => blocksOf('+a'));
  const pad = group(
    { name: 'Pad', kind: 'gap', source: ASSUMED.pad, note: 'Fills Sync up to whole SC blocks.' },
    write(filler, length, 1, length, 'gap'),
  );
  const place = config.layout === 'rev6' ? 'Takes the place of the EDMG-CEF and the data. ' : '';
  const note = `${place}A station may synchronise on its own subfield alone.`;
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
  return group(
    { name: 'TRN', kind, source: BF.at('28.9.4.5'), note: 'The receivers measure the channel on each beam.' },
    [
      subfields(
        { name: 'Transition', short: 'T', note: 'Time to switch antennas.' },
        transitionSubfields(config),
      ),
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

/** A tick is one chip of the bonded channel. */
export function buildPpdu(config: EdmgConfig, coded: CodedBlocks): Timeline {
  const { patterns, write } = golayWriter();
  for (const [field, blocks] of Object.entries(coded))
    blocks.forEach((symbols, n) => (patterns[`${field}/${n}`] = symbols));
  const spans = [...leadingFields(config, write, coded), syncField(config, write), trnField(config, write)];
  return { tickNs: TC_NS / config.bonding, spans, patterns, markers: [] };
}
