import { sourcesIn } from '../core/source';

export const DRAFT = sourcesIn('802.15.4ab', 'draft');
export const HRP = sourcesIn('802.15.4z-2020', 'base standard');
export const BASE = sourcesIn('802.15.4-2020', 'base standard');

export const PACKET_FORMATS = DRAFT.at('Table 14');
export const SYNC_FIELD = DRAFT.at('"SYNC field"');
export const SENS_FIELD = DRAFT.at('"SENS field"');
export const PAYLOAD_FIELD = DRAFT.at('"PHY Payload field"');
export const WINDOW = DRAFT.at('"Window-based CIR measurement report"');
export const REPORT = DRAFT.at('Table 1');

export const ASSUMED = {
  kaiserBeta: DRAFT.assumed(
    '"Sensing Pulse Shape"',
    'Kaiser beta',
    'The draft leaves beta open. The default is 10.',
  ),
  gaps: DRAFT.assumed(
    'Figures 8 and 9',
    'SENS gaps',
    'A gap of one symbol comes before each segment. Only SENS1 has one after its last segment.',
  ),
  extendedGap: DRAFT.assumed(
    '"SENS field"',
    'Extended gap',
    'For stitching within a packet, each of its up to four segments has its own carrier, and the gap between them is 16 symbols by default.',
  ),
  sfdSupport: HRP.assumed(
    'Table 15-7c',
    'Mandatory SFDs',
    'SFDs 1 to 3 count as mandatory, and 0 and 4 as optional. The draft does not say.',
  ),
  phrRate: DRAFT.assumed(
    '"PHR field"',
    'PHR rate and length',
    'The PHR is sent at the payload rate, and its first two bits extend the length to 4095 octets.',
  ),
  predefinedBitmaps: DRAFT.assumed(
    '"Window-based CIR measurement report"',
    'Predefined bitmaps',
    'Two runs of L ones from the first bit, with L up to half the bitmap length M. The gap between them is a multiple of 8 from 0 to M - 2L.',
  ),
  firstPath: DRAFT.assumed(
    '"Window-based CIR measurement report"',
    'Earliest detected tap',
    'The leading edge: where the magnitude, interpolated between taps, first rises above a threshold over the noise. The noise power comes from the median tap; in a CIR that may be cropped, from the taps before the edge or else the last ones, where those are quieter. All chains share the earliest edge as their reference.',
  ),
  responderBitmap: DRAFT.assumed(
    'Table 5',
    "The responder's bitmap",
    'In mode 2 the responder reports the strongest taps of the window that pass the detection threshold.',
  ),
  reportOrder: DRAFT.assumed(
    'Table 1',
    'Order of a report',
    'The control fields come once. Then each segment holds one chain per antenna, each with all its I values before its Q values. The antenna count is sent minus one.',
  ),
  bareReport: DRAFT.assumed(
    '"Window-based CIR measurement report"',
    'A report without control fields',
    'It is the chains alone, in the same order. A decoder that does not know what was agreed works out the chains, up to 16, and their taps from the length.',
  ),
  timingOffset: DRAFT.assumed(
    'Table 1',
    'Timing offset',
    "From the reference tap to a chain's own leading edge, cut off at 63 units. With the strongest or an external reference it is 0.",
  ),
  rssi: DRAFT.assumed(
    'Table 1',
    'RSSI scale',
    'The energy of the whole CIR, in steps of 0.5 dB above 1 LSB squared.',
  ),
  receiver: DRAFT.assumed(
    '"SENS field"',
    'Simulated receiver',
    'Outside the link lab it is already synchronised in frequency. Its antennas lie on a line, half a wavelength apart, and a 0 dB path peaks at 16 LSB.',
  ),
  logLayout: sourcesIn('DecaRanging', 'base standard').assumed(
    'accumulator log',
    'DecaRanging logs',
    'The layout is that of logs from version 3.05: "Accum Len N", then N lines of signed "I, Q", 1.0016 ns apart. HLP on a line before it is the radio\'s own first path.',
  ),
  cirParameters: DRAFT.assumed(
    'Table 4',
    'CIR report parameters field',
    'The table uses bits 4 and 5 twice, so the fields keep their order and widths and move up. The sub-window codes stand for 16 to 128 taps, the gap counts eights, and I/Q code 0 stands for 16 bits.',
  ),
  targetReport: DRAFT.assumed(
    '"Processed target feature report"',
    'Processed report',
    'The draft gives no layout. It is taken to have one octet for the number of targets, and two for each range, velocity and angle. Any Process bit of Table 4 asks for it instead of a window.',
  ),
  reportFrames: DRAFT.assumed(
    '"Sensing block and round structure"',
    'Airtime of a report',
    'A report is split over its slots, with one packet of up to 4,095 octets in each. Each packet has a 72-symbol SHR and 15 octets of header and FCS, and 4 octets name the measurement.',
  ),
  stitchingField: DRAFT.assumed(
    'Table 6',
    'Frequency stitching field',
    'Bits 7 to 10 hold the number of transmissions minus one, bits 11 and 12 the feedback control. Direction 1 is up.',
  ),
  stitching: DRAFT.assumed(
    '"UWB Sensing"',
    'Stitching method',
    'The draft gives none. Sub-bands share a clock but not a phase, so the earliest detected tap of the first report is the reference for all. The phase comes from the overlap, or from the direct path if there is none. The spectra are joined under a raised-cosine taper. Every path arrives at the broadside, and segments and antennas are averaged.',
  ),
  bandEdges: BASE.assumed(
    'Table 15-11',
    'UWB band edges',
    'A band reaches 249.6 MHz past its outer 499.2 MHz channels: 249.6 to 748.8, 3244.8 to 4742.4 and 6240 to 10233.6 MHz.',
  ),
  stitchingSlots: DRAFT.assumed(
    '"Sensing block and round structure"',
    'Stitching slots',
    'Each sensing packet takes one slot, of 1200 RSTU by default, and each report as many as it needs unless their number is fixed. SENS1 and SENS2 carry 19 octets.',
  ),
  stitchedReports: DRAFT.assumed(
    'Table 8',
    'Stitched reports',
    'Feedback 1 sends the control fields once, then the chains of every transmission. Feedback 2 covers the same time as one window, with taps as much closer as the band is wider, up to 256 of them. Its offset still counts the taps of one sub-band.',
  ),
};
