import { RADIOTAP } from '../../../spec/radiotap/sources';

export const ASSUMED = {
  airtime: RADIOTAP.assumed(
    'airtime',
    'What a header leaves out of a duration',
    'The rate must be known. All else is taken as plain: no packet extension (which may add 20 µs), BCC where it is allowed, the 2x LTF, the fewest LTF and SIG symbols, the mixed format or long preamble, one user in VHT, and no STBC, DCM, UEQM, IM pilots or puncturing. A length from L-SIG may be rounded up by less than 4 µs.',
  ),
  aggregates: RADIOTAP.assumed(
    'A-MPDU status',
    'The frames of one PPDU',
    'They have the same A-MPDU reference number, or without one the same time and transmitter. The capture has all of them, and no empty delimiters lie between them unless it reports those.',
  ),
  timeMarks: RADIOTAP.assumed(
    'TSFT',
    'What the time of a frame marks',
    "TSFT is taken before the host's time. Of the start of the PPDU, the start of its data, its end, and the start if sent but the end if received, it marks the one that puts the most responses a SIFS after what they answer. If none fits half of them, TSFT marks the start of the data and the host's time the start of the PPDU.",
  ),
  responders: RADIOTAP.assumed(
    'Ack and CTS',
    'Who sent an Ack or a CTS',
    'It comes from the receiver of the frame just before, if it goes to the transmitter of that frame. For a CTS that frame must be an RTS.',
  ),
};
