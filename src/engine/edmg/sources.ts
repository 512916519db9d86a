import { sourcesIn } from '../core/source';

export const BF = sourcesIn('802.11bf', 'draft');
export const AY = sourcesIn('802.11ay', 'base standard');

export const TRN_FIELD = AY.at('28.9.2.2');
export const DMG_HEADER_FIELDS = sourcesIn('802.11ad', 'base standard').at('SC header');
export const REQUEST_FIELDS = BF.at('Figure 9-110a');
export const HEADER_FIELDS = AY.at('28.3.3.3.2.3');

export const ASSUMED = {
  matrix: BF.assumed(
    '28.9.4.4.2, Table 1',
    'Coefficient matrix',
    'Each cell of the table holds two values run together. The first ones are the default; their twin rows differ in the Golay pair.',
  ),
  syncSubfield: BF.assumed(
    '28.9.4.4.2',
    'Sync subfield',
    'With m the row of station r: eight times −m7 Ga, then m7 Ga, then m0 Gb, m1 Ga and so on to m7 Ga, then m0 Gb. Odd stations use Golay pair 7 and even ones pair 8.',
  ),
  stationGroups: BF.assumed(
    '28.9.4.4.2',
    'Stations 1 to 4 and 5 to 8',
    "The draft sets two quantities one way for stations 1 to 4 and another way for 5 to 8, but the text at hand has lost their symbols. That split is dropped, as in NIST's generator: all eight subfields are built alike, and differ only in their row and Golay pair. So the chips for stations 5 to 8 may not be the standard's.",
  ),
  pad: BF.assumed(
    '28.9.4.4.2',
    'Sync pad',
    'The fewest Golay sequences that make the Sync field, less 9 when bonded, a multiple of 4. They are Ga of pair 1.',
  ),
  stationCount: BF.assumed(
    '28.3.3.3.2.3',
    'Eight stations in three bits',
    'The NSTA field holds the number of stations modulo 8. In one place the draft calls it one less than that number.',
  ),
  request: BF.assumed(
    'Figure 9-110a',
    'Counts in the sensing request',
    'The STA Multi-Static Id and the number of stations are modulo 8, and the number of PPDUs modulo 4. The one bit of the sequence length carries the codes for 128 and 256, so 64 cannot be requested.',
  ),
  layout: BF.assumed(
    '28.9.4.2',
    'The layout with EDMG-CEF and data',
    'Known only from notes on IEEE 802.11-22/1524r4: Sync lies between the data and TRN, and B37 of the L-Header is set. Here the data are zeros at MCS 4, the pad fills Sync to whole SC blocks, and the PSDU Length covers data and Sync.',
  ),
  chips: BF.assumed(
    '28.9.4.4.2',
    'Rotation and duplication',
    'The EDMG-STF and Sync have the π/2 rotation of the other fields. When bonded, every channel carries the fields up to EDMG-Header-A, with no delay between them.',
  ),
  trnUnit: BF.assumed(
    '28.9.4.5',
    'TRN unit',
    'A unit keeps its P + M subfields: P for each station on its Sync beam, and the rest for the sweep. The draft can also be read as keeping P more on the data beam. The transition and the closing P subfields are as in a BRP PPDU.',
  ),
  psduLength: BF.assumed(
    '28.9.4.3',
    'PSDU Length and MCS',
    'The longest PSDU whose data blocks last as long as Sync less the EDMG-CEF: at MCS 2, or at MCS 7 where MCS 2 cannot give that many blocks.',
  ),
  unitsPerBeam: AY.assumed(
    '28.9.2.2',
    'RX TRN-Units per TX TRN-Unit',
    'The field holds the number of units on one beam minus one, and the TRN Length counts every unit.',
  ),
  legacyHeader: AY.assumed(
    'L-Header',
    'The L-Header of an EDMG PPDU',
    'B46 announces EDMG-Header-A, and Packet Type is 1. The codes that the five low bits of Length and Last RSSI take in an EDMG PPDU are not known, and are not sent.',
  ),
  headerCoding: AY.assumed(
    '28.3.3.3.2.3',
    'The coding of EDMG-Header-A',
    "The L-Header's scrambler runs on over its 128 bits. Each half is coded like an L-Header, into one SC block.",
  ),
  vectors: AY.assumed(
    'Table 28-1',
    'Names in TXVECTOR and RXVECTOR',
    'Those from CH_BANDWIDTH on are not confirmed. They are shown as channel numbers and counts, not as codes.',
  ),
  headerFlags: AY.assumed(
    '28.3.3.3.2.3',
    'EDMG-Header-A flags and CRC',
    'The names of B62, B63, B90 to B97 and B101 are not confirmed, and B46 to B49 and B102 to B111 are not known. The CRC is that of the L-Header, over 112 bits.',
  ),
  shortGolay: AY.assumed(
    '28.10',
    'Golay sequences of length 64 and 192',
    'Their weights are not confirmed, except for pair 1 of length 64. They are complementary, and are used only with a sequence length of 64.',
  ),
};
