import { TRACKER_NOTE } from '../../radar/tracking/note';
import { BF } from '../sources';

export const ASSUMED = {
  room: BF.assumed(
    '28.9.4.1',
    'The 60 GHz room',
    'Point targets under the radar equation, paths that bounce once, and chips shaped by a raised cosine of roll-off 0.25. The initiator knows where every device stands. There is no phase noise.',
  ),
  beams: BF.assumed(
    '28.9.4.5',
    'Beams',
    'The initiator has a line of isotropic elements half a wavelength apart, and each responder one element. Sync beams point along the direct paths, and the sweep covers ±60°. All else goes out on one element.',
  ),
  processing: BF.assumed(
    '28.9.4.2',
    'From samples to targets',
    'A responder locks to its Sync subfield in a first PPDU, which in a room carries no echoes of the targets. It follows the burst by its P subfields. It removes the mean CIR, and looks for peaks over path length and Doppler shift in the sum over the beams. It knows where the beams point, and fits each peak as a moving point. Figures are for the middle of the burst. A few more PPDUs between the first two trim its clock.',
  ),
  tracker: BF.assumed('28.9.4.2', 'The tracker', TRACKER_NOTE),
  exchange: BF.assumed(
    'Figure 9-110a',
    'The exchange',
    'Each instance has a request and a response for each responder, one PPDU, and a poll and a report for each, 3 µs apart. Only the request has a layout. Frames are DMG PPDUs at MCS 1 with 28 octets of MAC, and none is lost. The last report of a burst has 10 octets for each echo: its kind, path, rate, beam, SNR and three errors.',
  ),
  file: BF.assumed(
    '28.9.4.1',
    'Q-D channel files',
    "A file gives neither its time step nor the devices' places. Each step carries one PPDU. The strongest path at the start of a burst stands for the direct one, and gives the distance and the direction to a responder. The array lies level, and faces the first responder as it is in the first step.",
  ),
};
