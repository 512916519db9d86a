import { TRACKER_NOTE } from '../../radar/tracking/note';
import { DRAFT } from '../sources';

export const ASSUMED = {
  room: DRAFT.assumed(
    '"UWB Sensing"',
    'The room',
    'Channel 9, isotropic antennas, and point targets under the radar equation. Each path bounces once. A mono-static device hears itself at the level of free space over 3 m.',
  ),
  clocks: DRAFT.assumed(
    '"Window-based CIR measurement report"',
    'Shared and free clocks',
    'With a shared clock the reference tap is external, 4 taps before the direct path. With free clocks each packet has its own delay, phase and gain (±1 dB), and the reference is the earliest tap. Either way, the initiator knows where the devices stand and face.',
  ),
  recordings: DRAFT.assumed(
    '"Window-based CIR measurement report"',
    'A whole recording',
    'The draft leaves the method open. Up to 256 taps from the reference are surveyed. Breathing comes from means of 0.2 s, in windows of 30 s, or 15 s where those show none. Other movement comes from 0.5 s. Of echoes within 6 dB of the strongest, or 12 dB if they share its rhythm, the nearest is taken for the person.',
  ),
  processing: DRAFT.assumed(
    '"Processed target feature report"',
    'Target features',
    'The draft leaves the method and the layout open. Here they come from 32 reports: clutter removal, a Hann window, an FFT and a threshold over the median. In a room each peak is then fitted as a moving point with the reference pulse. Range is half the length of the path, and velocity its rate of change. Breathing comes from 48 reports, 0.3 s apart.',
  ),
  tracker: DRAFT.assumed('"Processed target feature report"', 'The tracker', TRACKER_NOTE),
};
