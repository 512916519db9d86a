import { cites, field, leftOut, missing, result, setting, span, type Topic } from './row';

const messages = (label: string, preset?: string) => result('uwb-session', 'result.messages', label, preset);

// prettier-ignore
export const UWB: Topic[] = [
  { title: 'Sensing procedure', limits: 'Setup, control and termination frames are named parameters: the draft gives them no layout.', rows: [
    ['UWB Sensing', 'The roles, and the scenarios: mono-static, bi-static, multi-static and by proxy.', setting('uwb-room', 'mode')],
    ['Frequency stitching', 'Several carriers, overlapping or not, are joined into one wider measurement.', result('uwb-stitching', 'result.stitched', 'Stitched CIR'), setting('uwb-stitching', 'grid'), setting('uwb-session', 'stitching')],
    ['Sensing Procedure', 'A session has a setup, measurements and a termination.', result('uwb-session', 'result.states', 'States of each device')],
    ['Session setup', 'The initiator proposes parameters, and a responder accepts, or rejects and names its own.', result('uwb-session', 'result.agreements', 'What each responder accepts', 'One responder has only SENS0'), setting('uwb-session', 'bothRoles')],
    ['Sensing measurement instances', 'Each has a control phase, a sensing phase and perhaps a report, in band or out of band.', messages('Phases of a round'), setting('uwb-session', 'reportBand'), setting('uwb-session', 'updates')],
    ['Window-based CIR measurement report', 'A bitmap picks the taps after a reference tap. Each chain reports them as 16-bit I and Q.', cites('Table 1'), setting('uwb-cir', 'controlFields')],
    ['Processed target feature report', 'Optionally a device reports the range, velocity and angle of each object.', result('uwb-room', 'result.links.0.detections', 'Processed target report'), setting('uwb-session', 'resultFormat'), missing('Its bits: the draft has no layout.')],
    ['Sensing session termination phase', 'The devices stop measuring and end the session.', messages('Termination frames')],
    ['Sensing block and round structure', 'Blocks hold rounds, and a round holds the slots of one measurement.', setting('uwb-stitching', 'reportSlots')],
  ] },
  { title: 'Sensing by proxy', rows: [
    ['Sensing by proxy', 'A device may ask another to sense for it, and declares that it can in a capability bit.', field('uwb-capability', 'sbp')],
    ['SBP setup', 'A request and a response, each acknowledged, start the procedure.', messages('Request and response', 'Basic proxy, aggregated')],
    ['SBP reporting', 'The initiator passes reports on one by one, or aggregated.'],
    ['SBP session termination phase', 'Either side may end it, and the initiator then ends its sessions.'],
  ] },
  { title: 'Information elements', rows: [
    ['Scheduling IE', 'The initiator schedules a session with it.', result('uwb-session', 'result.messages.0.slots', 'Slots of each frame'), missing('Its bits: another document defines them.')],
    ['Application Control IE', 'Its Sensing Control field has three optional parts. The common one gives mode, role and packet format.', cites('Table 2', 'Table 3')],
    ['CIR report parameters field', 'It sets the bitmap, its mode and offset, and what to process.', cites('Table 4', 'Table 5')],
    ['Frequency stitching parameters field', 'It sets the first channel, direction, grid, number of transmissions and when to report.', cites('Table 6', 'Table 7', 'Table 8'), result('uwb-stitching', 'result.firstReport', 'One report for all transmissions', { feedback: 1 })],
    ['SBP Request IE', 'It says how many responders are wanted, which are preferred, and when the procedure expires.', cites('Table 9')],
    ['SBP Response IE', 'It accepts, rejects or suggests changes, and lists the responders.', cites('Table 10', 'Table 11')],
    ['SBP Termination IE', 'It names the session to end, and perhaps the addressee.', cites('Table 12')],
    ['Capability Information field', 'It gains a bit for sensing by proxy.', cites('Table 13')],
  ] },
  { title: 'Sensing PHY', rows: [
    ['Sensing Pulse Shape', 'A pulse must correlate well with a Kaiser pulse, and should keep within a time mask.', cites('Figure 6'), result('uwb-pulse', 'result.passes', 'Verdicts')],
    ['SENS packet structure', 'Three formats place the SENS field. RMARKER is the first pulse after the SFD.', cites('Table 14', '"UWB Sensing PHY"'), result('uwb-packet', 'result.rmarkerNs', 'RMARKER')],
    ['SYNC field', 'Codes of length 91, repeated 32 or 64 times, and optionally 16, 128 or 256.'],
    ['SFD field', 'The SFDs of 802.15.4z are kept.', span('uwb-packet', 'SFD'), setting('uwb-packet', 'sfd')],
    ['PHR field', 'The PHR of 802.15.4z is kept.', span('uwb-packet', 'PHR')],
    ['PHY Payload field', 'Rates from 1.95 to 62.4 Mb/s, and optionally 124.8, with the convolutional code of K = 7.'],
    ['SENS field', 'One to four segments of 16 to 512 symbols, between gaps, each giving a CIR for each antenna.', cites('Figures 8 and 9')],
    ['Non-sensing packets', 'Optionally a CIR is reported from data, MMS or STS packets.', leftOut('Only the sensing packets are built. Other documents define the rest.')],
    ['Length 127 code', 'Optionally SENS0 uses one code of length 127 throughout.', result('uwb-packet', 'result.code.length', 'Code length', 'Length-127 mode')],
    ['Intra-packet frequency stitching', 'Longer gaps let the carrier change between the segments of one packet.', setting('uwb-stitching', 'hopping'), span('uwb-stitching', 'Extended gap')],
  ] },
];
