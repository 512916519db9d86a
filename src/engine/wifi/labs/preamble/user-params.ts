import { choice, integer, record, text, toggle, type ConfigOf } from '../../../core/param';
import { count } from '../../../core/words';
import { DBWS, type Dbw } from '../../spec/dru/tables';
import { RU_SIZES, type RuSize } from '../../spec/ru-sizes';
import { motion } from '../../spec/sources';
import * as shared from '../params';
import { ASSUMED } from './sources';

export const MAX_CONTENT_CHARACTERS = 400_000;
/** IEEE 802.11be: aPSDUMaxLength. */
export const MAX_PSDU_OCTETS = 15_523_200;

const userParams = {
  staId: shared.staId,
  size: choice<RuSize | 'all'>({
    label: 'RU size',
    help: '"all" is every channel that is not punctured. Only OFDMA and TB PPDUs have smaller RUs.',
    unit: 'tones',
    options: [{ value: 'all', label: 'The whole band' }, ...RU_SIZES],
    default: 'all',
  }),
  index: integer({
    label: 'RU index',
    help: "The standard's index over the whole PPDU, from 1. Users with the same RU share it by MU-MIMO.",
    min: 1,
    max: 148,
    default: 1,
  }),
  dbw: choice<Dbw | null>({
    label: 'Distributed over',
    help: 'In a UHR TB PPDU, the DBW of a DRU. Its index then counts inside its block.',
    source: motion(65),
    options: [
      { value: null, label: 'A regular RU' },
      ...DBWS.map((value) => ({ value, label: `${value} MHz` })),
    ],
    default: null,
  }),
  block: integer({
    label: 'DRU block',
    help: 'Counts DBW-wide blocks from the lowest frequency, from 0. For DBW 60 it counts 80 MHz subblocks.',
    source: motion(60),
    min: 0,
    max: 15,
    default: 0,
  }),
  mcs: shared.mcs(7),
  streams: integer({
    label: 'Spatial streams',
    help: 'At most four for a user of MU-MIMO.',
    source: motion(191),
    min: 1,
    max: 8,
    default: 1,
  }),
  ueqmPattern: shared.ueqmPattern,
  coding: shared.coding,
  beamformed: toggle(
    {
      label: 'Beamformed',
      help: 'A bit of the User field outside MU-MIMO. It does not change the samples.',
      default: false,
    },
    'no/yes',
  ),
  bss: choice({
    label: 'BSS',
    help: 'In Co-BF and Co-SR, whether the user belongs to the sharing AP or to the shared one.',
    source: motion(214),
    options: [
      { value: 1, label: 'Sharing' },
      { value: 2, label: 'Shared' },
    ],
    default: 1,
  }),
  payload: choice({
    label: 'Payload',
    help: 'Random frames of a length; a text in QoS Data frames; frames in hex; or the whole PSDU in hex, sent as it is.',
    source: ASSUMED.payload,
    options: [
      { value: 'random', label: 'Random frames' },
      { value: 'text', label: 'Typed text' },
      { value: 'frames', label: 'Pasted frames' },
      { value: 'psdu', label: 'A whole PSDU' },
    ],
    default: 'random',
  }),
  content: text({
    label: 'Content',
    help: 'The text, or the hex. Frames stand one a line, or apart by semicolons, or as a hex dump. One without a good FCS gets one.',
    maxLength: MAX_CONTENT_CHARACTERS,
    allowed: `at most ${count(MAX_CONTENT_CHARACTERS, 'character')}`,
    default: '',
  }),
  scramblerSeed: integer({
    label: 'Scrambler seed',
    help: 'The first 11 scrambled bits, or 7 in non-HT, the first lowest. At 0 it is drawn from the seed.',
    min: 0,
    max: 2047,
    default: 0,
  }),
  payloadOctets: integer({
    label: 'Length',
    help: 'Of the A-MPDU before its padding, with delimiters and FCS. It sets the length of the Data field.',
    unit: 'octets',
    min: 1,
    max: MAX_PSDU_OCTETS,
    default: 1500,
  }),
};

export const userRecord = record({
  label: 'User',
  help: 'A station, its RU and its rate.',
  params: userParams,
});

export type User = ConfigOf<typeof userParams>;

export const user = (given: Partial<User>): User => ({ ...userRecord.default, ...given });
