import { cites, field, missing, result, span, type Topic } from './row';

const ofEdmg = (key: string, label: string, preset?: string) =>
  result('edmg', `result.${key}`, label, preset);

// prettier-ignore
export const EDMG: Topic[] = [
  { title: 'Vectors and headers', limits: 'There are no multi-user headers and no OFDM mode: a sensing PPDU is single-carrier, with one stream.', rows: [
    ['8.3.4.4', 'PHYCONFIG_VECTOR tells a receiver its station number, and how many stations there are.', ofEdmg('phyConfig', 'PHYCONFIG_VECTOR')],
    ['Figure 9-110a', 'The multi-static sensing request gains a bandwidth field.'],
    ['28.2.2', 'TXVECTOR and RXVECTOR mark a sensing PPDU, and count its Sync subfields.', cites('Table 28-1'), ofEdmg('txVector', 'TXVECTOR'), ofEdmg('rxVector', 'RXVECTOR')],
    ['28.3.3.3.2.3', 'EDMG-Header-A gains a sensing bit, and three bits that count the Sync subfields.', cites('Table 28-13')],
  ] },
  { title: 'Multi-static sensing PPDU', rows: [
    ['28.5.5.1', 'A sensing PPDU has no EDMG-CEF.', ofEdmg('fields', 'Timeline')],
    ['28.5.9.5.2', 'A sensing PPDU has no Data field.', ofEdmg('fields', 'Timeline')],
    ['28.9.4.1', 'It is a single-carrier PPDU with one stream.', ofEdmg('txVector.NUM_STS', 'TXVECTOR')],
    ['28.9.4.2', 'It is a BRP PPDU with a Sync field before TRN, on one to four channels.'],
    ['28.9.4.3', 'Its header makes Sync pass for data, counts the TRN units, and asks for no beam tracking.', field('edmg-header-a', 'beamTrackingRequest')],
    ['28.9.4.4.1', 'The Sync field is a subfield for each station, and then a pad.', cites('28.9.4.4')],
    ['28.9.4.4.2', 'A subfield is 18 Golay sequences, signed by a row of a matrix. The pad fills up to whole blocks.', cites('28.9.4.4.2, Table 1'), ofEdmg('sync', 'Coefficient matrix'), span('edmg', 'Pad'), missing('The difference between stations 1 to 4 and 5 to 8, whose formula the text has lost. All eight are built alike, as an assumed value says.')],
    ['28.9.4.5', 'Each TRN unit has P subfields on the beam of each station, and sweeps with the rest.', field('edmg-header-a', 'trnUnitM'), span('edmg', 'TRN unit'), ofEdmg('trn', 'TRN field')],
    ['28.12.3.3', 'TXTIME includes the Sync field.', ofEdmg('txTimeNs', 'TXTIME')],
  ] },
];
