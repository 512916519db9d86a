import { field, finding, result, setting, span, type Topic } from './row';

const [DBW_20, DBW_40, DBW_60] = ['Nine users in 20 MHz', 'Not allowed: 40+40', 'DBW 60'];

const ofUser = (key: string, label: string, preset?: string) =>
  result('dru', `result.users.0.${key}`, label, preset);
const pilots = (preset?: string) => ofUser('pilots', 'Pilot tones', preset);
const ltf = (preset?: string) => ofUser('ltf', 'LTF sequence', preset);
const csd = (preset?: string) => ofUser('csdIndices', 'CSD index', preset);
const stfTones = (preset?: string) => ofUser('stfUnit', 'STF tones', preset);
const uplink = result('dru', 'result.uplink', 'A simulated uplink', 'An uplink of six stations');

const SMALL_RU_BESIDE_DRU = { bandwidth: 160, users: [{}, { type: 'rru', block: 1, size: 26 }] };
const HALF_PUNCTURED = { bandwidth: 160, punctured: [2, 3], users: [{}] };

// prettier-ignore
export const DRU: Topic[] = [
  { title: 'Distributed-tone RUs', rows: [
    [3, 'UHR has RUs whose tones are spread out: DRUs.'],
    [1, 'DRUs are for trigger-based PPDUs.'],
    [4, 'A punctured TB PPDU may use DRUs.'],
    [7, 'One uplink may mix DRUs and regular RUs: the hybrid mode.'],
    [37, 'No MU-MIMO on a DRU.'],
    [38, 'A DRU carries one or two streams.'],
  ] },
  { title: 'DRU tone plans', rows: [
    [14, 'At DBW 20 and 40, larger DRUs are built from 26-tone DRUs.', ofUser('tones', 'Tones', DBW_20), setting('dru', 'users.0.size')],
    [63, 'Beside DRUs, a regular RU has at least 242 tones.', finding('dru', SMALL_RU_BESIDE_DRU, 'A 26-tone RU beside DRUs')],
    [65, 'The DRU sizes that each DBW has. There are no distributed MRUs.'],
    [66, 'Each 80 MHz is all DRUs or all regular RUs, so mixing takes 160 MHz or more.'],
    [20, 'An unpunctured 80 MHz PPDU spreads over 80 MHz, or over 20+20+40 in either order.'],
    [237, 'In a wider PPDU, only the unpunctured primary 80 MHz may split into 20+20+40.'],
    [64, 'DBW 60 leaves the highest 20 MHz of an 80 MHz subblock empty.'],
    [87, 'An 80 MHz PPDU with one channel punctured spreads over 20+40.'],
    [88, 'In a wider PPDU, a subblock with one channel punctured spreads over 20+40.'],
    [89, 'In a wider PPDU, a subblock with one half punctured spreads over the other 40 MHz.', finding('dru', HALF_PUNCTURED, 'DBW 80 in a half-punctured subblock')],
    [90, 'A 40 MHz PPDU has DBW 40 only.'],
    [56, 'The tones of each DRU at DBW 20.'],
    [57, 'The tones of each DRU at DBW 40.'],
    [296, 'The tones of each DRU at DBW 60.'],
    [58, 'The tones of each DRU at DBW 80.'],
    [60, 'Constant shifts move the DRU plans to each block of a wider PPDU.'],
    [321, 'DBW 60 takes the shift of its 80 MHz subblock.', ofUser('shift', 'Shift', DBW_60)],
  ] },
  { title: 'DRU preamble and pilots', rows: [
    [21, 'L-STF to RL-SIG are repeated on every 20 MHz channel that a DRU touches.', ofUser('legacyChannels', 'Channels of L-STF to RL-SIG')],
    [15, 'Within a DBW, stations shift their STF by a global CSD, so that they form no beam by accident.', csd()],
    [16, 'The global CSD takes the eight cyclic shifts of HE and EHT.', ofUser('csdNs', 'Cyclic shifts')],
    [70, 'A second stream takes the next CSD index, wrapping after eight.', csd()],
    [18, 'A DRU keeps the trigger-based STF sequences of HE and EHT.', span('dru', 'UHR-STF')],
    [19, 'The STF sequence follows the PPDU bandwidth, on the tones of the largest regular RU in the DBW.', stfTones()],
    [323, 'At DBW 60 the STF has the tones of the 484+242 MRU.', stfTones(DBW_60)],
    [59, 'The first CSD index of each DRU at DBW 20, 40 and 80.', csd()],
    [324, 'The first CSD index of each DRU at DBW 60.', csd(DBW_60)],
    [238, 'Only the STF has the global CSD. LTF and data keep the shifts of their own streams.', uplink],
    [67, 'In a hybrid PPDU, regular RUs keep their usual LTF, and DRUs take that of their DBW.', result('preamble', 'result.received.data', 'Decoded users', 'A Trigger, DRUs and an MRU')],
    [69, 'DRUs use the 4x LTF only.'],
    [85, 'Each DBW has a new 4x LTF sequence that covers all its DRU tones.', ltf()],
    [86, 'The DBW picks the LTF sequence, whatever the PPDU bandwidth.', ltf('Hybrid in 160 MHz')],
    [107, 'The LTF sequence of DBW 20.', ltf(DBW_20)],
    [109, 'The LTF sequence of DBW 40.', ltf(DBW_40)],
    [322, 'The LTF sequence of DBW 60.', ltf(DBW_60)],
    [108, 'The LTF sequence of DBW 80.', ltf()],
    [5, 'A larger DRU takes its pilots from those of the smaller DRUs in it.', pilots()],
    [6, 'A DRU has as many pilots as a regular RU of its size.', pilots()],
    [68, 'Pilots are single-stream, in the LTF and in the data.', uplink],
    [71, 'The pilot tones at DBW 20.', pilots(DBW_20)],
    [72, 'The pilot tones at DBW 40.', pilots(DBW_40)],
    [297, 'The pilot tones at DBW 60.', pilots(DBW_60)],
    [73, 'The pilot tones at DBW 80.', pilots()],
  ] },
  { title: 'DRUs in the Trigger frame', rows: [
    [61, 'Four bits of Common Info say, for each 80 MHz, whether it holds DRUs or regular RUs.'],
    [62, 'For a DRU, two bits of SS Allocation give the DBW.', field('trigger', 'users.0.dbw', 'UHR')],
    [240, 'DBW code 3 means 60 MHz.'],
    [320, 'The RU Allocation codes of the DRUs at DBW 60.'],
  ] },
];
