import { DRAFT } from '../sources';

export const SETUP = DRAFT.at('"Session setup"');
export const ROUNDS = DRAFT.at('"Sensing block and round structure"');
export const INSTANCES = DRAFT.at('"Sensing measurement instances"');
export const PROXY = DRAFT.at('"Sensing by proxy"');

export const ASSUMED = {
  frames: DRAFT.assumed(
    '"Session setup"',
    'Session frames',
    'Setup, control and termination frames and the Scheduling IE have no layout in the draft. They carry named parameters, and the fields that do have one as bits. For airtime, a frame has 15 octets of header and FCS, 4 for each parameter and a 72-symbol SHR; an Ack has 5 octets. The short settings of a profile share one parameter, and four slots of a schedule too. SENS1 and SENS2 carry a frame with one parameter.',
  ),
  negotiation: DRAFT.assumed(
    '"Session setup"',
    'Agreeing on a profile',
    'All know the data rate beforehand. A responder prefers the closest parameters that it supports. All responders share the packet and the carriers, so if one turns those down, the others are asked again. Window, result format and report mode may differ.',
  ),
  bothRoles: DRAFT.assumed(
    'Table 3',
    'Transmitter and receiver',
    'The one Responder role bit gives the role in the first sensing slot, and a named parameter adds the other. Then the two sides take turns, and the reports follow. An initiator that alone has both roles receives its own packet.',
  ),
  updates: DRAFT.assumed(
    '"Sensing measurement instances"',
    'Updates in the control phase',
    'An update is a Sensing Control field in the control frame, and holds from that measurement on. It has no Ack. A device receives only a packet whose format and carrier it expects.',
  ),
  targets: DRAFT.assumed(
    '"Processed target feature report"',
    'Targets in a session',
    "The scene is the CIR lab's default, which stands still. A target is a peak after the direct path, within 24 dB of the strongest. Its range is half its extra path, and its velocity the change of that since the last measurement, which here is noise.",
  ),
  slots: DRAFT.assumed(
    '"Sensing block and round structure"',
    'Use of slots',
    'A measurement takes the first round of a block, and each sensing packet one slot. Any other frame takes the next free slots, with its Ack. A report is split over its slots, each with its own packet; a frame that runs past its slots is lost. Out of band, a frame takes one slot of time and no UWB airtime.',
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
