import { defineLab } from '../../core/lab';
import { choice, integer, type ConfigOf } from '../../core/param';
import { TRN_P_BY_CODE } from '../header-a';
import { ASSUMED, BF, HEADER_FIELDS, TRN_FIELD } from '../sources';

export const LAST_CHANNEL = 8;

const params = {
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
};

export type EdmgConfig = ConfigOf<typeof params>;

export const edmgLab = defineLab(params, {
  id: 'edmg',
  title: 'EDMG multi-static PPDU',
  shortTitle: 'EDMG',
  standard: '802.11bf',
  summary: 'One 60 GHz PPDU that up to eight stations sense with, down to its Golay chips.',
  sections: [
    { title: 'PPDU', keys: ['stations', 'bonding'] },
    { title: 'TRN field', keys: ['trnUnits', 'trnP', 'trnM', 'trnN', 'sequenceLength'] },
    { title: 'Beams, channel and matrix', keys: ['unitsPerBeam', 'channel', 'matrix'], folded: true },
  ],
  presets: [
    { title: 'Three stations', config: {} },
    {
      title: 'Two stations, two channels',
      config: { stations: 2, bonding: 2, trnP: 2, trnM: 8, trnN: 2, trnUnits: 2 },
    },
    { title: 'Eight stations', config: { stations: 8 } },
    { title: 'Receivers sweep too', config: { stations: 2, trnM: 5, trnUnits: 4, unitsPerBeam: 2 } },
    {
      title: 'Longest PPDU',
      config: { stations: 8, bonding: 4, trnP: 2, trnUnits: 255, sequenceLength: 256 },
    },
    { title: 'Too many stations for M', config: { stations: 6, trnP: 4, trnM: 12 } },
  ],
  assumptions: Object.values(ASSUMED),
  load: () => import('./run'),
});
