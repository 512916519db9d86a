import { choice, integer, toggle, type ConfigOf } from '../../core/param';
import { BRP_MIN_BLOCKS } from '../mcs';
import { ASSUMED, BF, DMG_HEADER_FIELDS, HEADER_FIELDS, TRN_FIELD } from '../sources';
import { TRN_P_BY_CODE } from '../trn-fields';
import { LAST_CHANNEL } from '../units';

export const params = {
  stations: choice({
    label: 'Stations',
    help: 'Each receiver gets its own Sync subfield, sent on a beam that points at it.',
    source: BF.at('28.9.4.2'),
    options: [1, 2, 3, 4, 5, 6, 7, 8],
    default: 3,
  }),
  bonding: choice({
    label: 'Bonded channels',
    help: 'Of 2.16 GHz each. Bonding adds the EDMG-STF and multiplies the chip rate from there on.',
    source: BF.at('28.9.4.2'),
    options: [1, 2, 3, 4],
    default: 1,
  }),
  trnUnits: integer({
    label: 'TRN units',
    help: 'The EDMG TRN Length.',
    source: BF.at('28.9.4.3'),
    min: 1,
    max: 255,
    default: 1,
  }),
  trnP: choice({
    label: 'P',
    help: 'In each unit, the subfields that each station gets on its own Sync beam.',
    unit: 'subfields a station',
    source: ASSUMED.trnUnit,
    options: TRN_P_BY_CODE,
    default: 1,
  }),
  trnM: integer({
    label: 'M',
    help: 'A unit has P + M subfields. The stations after the first take theirs from M; the rest sweep.',
    unit: 'subfields',
    source: TRN_FIELD,
    min: 1,
    max: 16,
    default: 16,
  }),
  trnN: choice({
    label: 'N',
    help: 'The subfields in a row that keep one beam of the sweep.',
    unit: 'subfields a beam',
    source: TRN_FIELD,
    options: [1, 2, 3, 4, 8],
    default: 1,
  }),
  sequenceLength: choice({
    label: 'Sequence length',
    help: 'Of the Golay sequences in Sync and TRN, on one channel. Bonding multiplies it.',
    unit: 'chips',
    source: TRN_FIELD,
    options: [64, 128, 256],
    default: 128,
  }),
  unitsPerBeam: integer({
    label: 'Units a beam',
    help: 'Above 1, the transmitter holds a beam for whole units while the receivers sweep (BRP-RX/TX).',
    source: ASSUMED.unitsPerBeam,
    min: 1,
    max: 255,
    default: 1,
  }),
  channel: integer({
    label: 'Lowest channel',
    help: 'The lowest 2.16 GHz channel in use. It is also the primary channel.',
    source: HEADER_FIELDS,
    min: 1,
    max: LAST_CHANNEL,
    default: 2,
  }),
  matrix: choice({
    label: 'Matrix reading',
    help: 'Which of the two values in each cell of Table 1 is used.',
    source: ASSUMED.matrix,
    options: [
      { value: 'first', label: 'First values' },
      { value: 'second', label: 'Second values' },
    ],
    default: 'first',
  }),
  layout: choice({
    label: 'Layout',
    help: 'Revision 6 puts Sync in the place of the EDMG-CEF and the data. The task group reportedly kept both.',
    source: ASSUMED.layout,
    options: [
      { value: 'rev6', label: 'Sync only' },
      { value: 'adopted', label: 'CEF and data' },
    ],
    default: 'rev6',
  }),
  dataBlocks: integer({
    label: 'Data',
    help: 'One more is sent where the PSDU Length could not express the sum with Sync.',
    unit: 'SC blocks',
    source: ASSUMED.layout,
    min: BRP_MIN_BLOCKS,
    max: 256,
    default: BRP_MIN_BLOCKS,
  }),
  nistCompatible: toggle({
    label: "NIST's Sync",
    help: "As NIST's generator makes it: the Golay pairs swapped, and the first nine blocks signed by column 6.",
    source: ASSUMED.syncSubfield,
    default: false,
  }),
  scramblerSeed: integer({
    label: 'Scrambler seed',
    help: 'The first field of the L-Header.',
    source: DMG_HEADER_FIELDS,
    min: 1,
    max: 127,
    default: 93,
  }),
};

export type EdmgConfig = ConfigOf<typeof params>;
