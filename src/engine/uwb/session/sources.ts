import { DRAFT } from '../sources';

export const SETUP = DRAFT.at('"Session setup"');
export const ROUNDS = DRAFT.at('"Sensing block and round structure"');
export const PROXY = DRAFT.at('"Sensing by proxy"');

export const ASSUMED = {
  frames: DRAFT.assumed(
    '"Session setup"',
    'Session frames',
    'Setup, control and termination frames and the Scheduling IE have no layout in the draft. They carry named parameters, and the fields that do have one as bits. For airtime, a frame has 15 octets of header and FCS, 4 for each parameter and a 72-symbol SHR; an Ack has 5 octets.',
  ),
  slots: DRAFT.assumed(
    '"Sensing block and round structure"',
    'Use of slots',
    'A measurement takes the first round of a block. Any other frame takes the next free slots, with its Ack. A report is split over its slots, each with its own packet; a frame that runs past its slots is lost. Out of band, a frame takes one slot of time and no UWB airtime.',
  ),
  losses: DRAFT.assumed(
    '"Sensing Procedure"',
    'Lost frames',
    'A frame without an Ack is sent again, once by default. Frames inside a round have no Ack. A responder that hears nothing for four blocks or 256 ms, whichever is longer, ends its session.',
  ),
  proxy: DRAFT.assumed(
    '"Sensing by proxy"',
    'Proxy details',
    'The initiator sets up its responders before it answers, preferred ones first, and transmits the sensing packets. A relay stores and forwards each frame. An aggregated report holds the reports of one round.',
  ),
};
