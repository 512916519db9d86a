import { field, missing, result, rule, setting, span, type Topic, type ToResult } from './row';

const QUIET_TB = { ppdu: 'tb', bandwidth: 20, giLtf: 3, snrDb: 60, users: [{ size: '106', mcs: 19 }] };
const TWO_SEGMENTS = { bandwidth: 160, users: [{ streams: 2, payloadOctets: 100 }] };

const uhrSig = (key: string) => field('uhr-sig', `users.0.${key}`);
const ueqmPattern = [setting('link', 'curves.0.ueqmPattern'), uhrSig('ueqmPattern')];
const mcsTable = (key: string, label: string) => result('link', `result.mcsTable.0.${key}`, label);
const payloadBit = (given: ToResult['given']) =>
  result('preamble', 'plot.trace', 'From payload bit to subcarrier', given);
const ofCoBf = (key: string, label: string) => result('preamble', `result.${key}`, label, 'Co-BF');
const ofTb = (key: string, label: string) => result('preamble', `result.received.${key}`, label, QUIET_TB);
const imPilots = setting('link', 'curves.0.imPilots');

const NO_RECEIVER_TEST = missing(
  'The test of a real receiver, which takes a signal generator. The limits are listed.',
);
const NO_CAPABILITY_BITS = missing('The capability bits, which are TBD. A note on the PPDU stands for them.');

// prettier-ignore
export const PHY: Topic[] = [
  { title: 'Unequal modulation and new MCSs', rows: [
    [23, 'Spatial streams may have different modulations: UEQM.'],
    [53, 'UEQM takes LDPC.'],
    [117, 'UEQM codes 2 to 4 beamformed streams of one user together, in an MU PPDU without MU-MIMO.'],
    [52, 'The two UEQM patterns of two streams.', ...ueqmPattern],
    [43, 'The three UEQM patterns of three streams.', ...ueqmPattern],
    [39, 'The four UEQM patterns of four streams.', ...ueqmPattern],
    [199, 'No stream of UEQM has BPSK.'],
    [200, 'UEQM may start from 4096-QAM.', ueqmPattern[0], setting('link', 'curves.0.mcs')],
    [34, 'The new MCSs serve one stream or several, with equal or unequal modulation.', setting('link', 'curves.0.mcs')],
    [42, 'Four new MCSs: QPSK, 16-QAM and 256-QAM at rate 2/3, and 16-QAM at rate 5/6.', mcsTable('rateMbps', 'MCS table')],
    [216, 'The four new MCSs are mandatory.', rule('preamble', 'the four new MCSs are mandatory')],
    [319, '256-QAM at rate 2/3 is optional for a device that has only 20 MHz.'],
    [40, 'One bit of the User field tells UEQM from equal modulation.', uhrSig('ueqm')],
    [84, 'With UEQM, the User field has an MCS, a stream count and two bits for the pattern.', uhrSig('ueqmPattern')],
    [201, 'UEQM deals bits to its streams with the stream parser of HT.', payloadBit('Unequal modulation')],
  ] },
  { title: 'Enhanced long range', rows: [
    [24, 'UHR has a PPDU for longer range: ELR.', result('elr', 'result.gainDb', 'Gain from combining')],
    [74, 'ELR goes both ways in 2.4 GHz and only up in 5 and 6 GHz, at 1.5 Mb/s or more.'],
    [92, 'An ELR PPDU has 20 MHz and one stream.'],
    [93, 'ELR sends the same data on four 52-tone RUs.', result('elr', 'result.received.elr.copySnrsDb', 'The four copies')],
    [81, 'The order of the fields of an ELR PPDU.', result('elr', 'result.fields', 'Timeline')],
    [32, 'An ELR PPDU opens with L-STF, L-LTF, L-SIG, RL-SIG and U-SIG.', result('elr', 'result.fields', 'Timeline')],
    [75, 'In ELR, L-STF and L-LTF are 3 dB stronger, and a client corrects its carrier offset before it sends.', span('elr', 'L-STF'), span('elr', 'L-LTF'), missing('The correction by the client. The offset that remains is a setting.')],
    [78, 'An ELR PPDU is detected on L-STF. That and L-LTF keep their legacy lengths.', span('elr', 'L-STF'), span('elr', 'L-LTF')],
    [33, 'U-SIG marks ELR by PHY version 1 and the PPDU type.'],
    [79, 'The U-SIG of ELR names the station.'],
    [91, 'The U-SIG of ELR has two symbols, and the version-independent fields of EHT.'],
    ['ELR U-SIG table', 'The U-SIG of ELR has PPDU type 3, an 11-bit STA-ID and three Validate bits. The table has no motion number.', field('u-sig', 'ppduType', 'ELR'), field('u-sig', 'staId', 'ELR'), field('u-sig', 'elrValidate', 'ELR')],
    [80, 'Two unboosted QBPSK symbols, ELR-Mark, identify the format and carry the BSS color.'],
    [104, 'Each ELR-Mark symbol lasts 4 µs.', span('elr', 'ELR-Mark')],
    [105, 'ELR-Mark has 48 QBPSK tones, and BPSK pilots of negative polarity.', span('elr', 'ELR-Mark')],
    [106, 'The 64 ELR-Mark sequences, of 96 values each.', result('elr', 'result.received.elr.markCorrelation', 'Mark correlation')],
    [82, 'ELR-STF and ELR-LTF are 3 dB stronger. There are two 2x LTF symbols, with a GI of 1.6 µs.', span('elr', 'ELR-STF'), span('elr', 'ELR-LTF')],
    [36, 'ELR-SIG follows ELR-LTF.', span('elr', 'ELR-SIG')],
    [83, 'ELR-SIG has two symbols at MCS 0, each with its own CRC and tail, repeated like the data.'],
    [95, 'The bits of ELR-SIG.'],
    [110, 'ELR-SIG and the data have the pilots of four 52-tone RUs.', result('elr', 'plot.copies.0.pilots', 'Pilot tones')],
    [76, 'ELR data is BPSK or QPSK at rate 1/2.'],
    [77, 'ELR negates half of its third copy and half of its fourth.', result('elr', 'plot.copies.2.ltf', 'Signs of the copies')],
    [94, 'ELR matches LDPC to whole symbols as in 802.11ac, with one bit for an extra symbol.'],
  ] },
  { title: 'Interference mitigation', rows: [
    [35, 'Extra pilots among the data let a receiver estimate interference and suppress it.', imPilots, setting('link', 'interferer'), missing('Pilots of zero energy, which the motion only considers.')],
    [245, 'Interference mitigation takes LDPC.'],
    [246, 'Each bandwidth has a fixed number of IM pilots.', imPilots, missing('Their true number and positions, which are TBD and so assumed.')],
    [247, 'IM pilots lie on the same tones in every data symbol.', imPilots, rule('preamble', 'IM pilots belong in every data symbol'), missing('IM pilots with DCM. A finding says that there are none.')],
  ] },
  { title: 'LDPC', rows: [
    [25, 'LDPC gains a codeword of twice 1944 bits.', setting('ldpc', 'length')],
    [54, 'The parity matrices of length 3888, at four rates.'],
    [55, 'The choice of codeword length: 2xLDPC only above 3888 available bits.'],
  ] },
  { title: 'Co-BF and Co-SR in the PHY', limits: 'No PPDU is steered: streams map directly to chains, and the MAC works from the SINR.', rows: [
    [98, 'A station says whether it takes 4 or 8 streams, once for sounding and once for MU-MIMO and Co-BF.', NO_CAPABILITY_BITS],
    [114, 'Co-BF gives a user at most two streams.'],
    [115, 'Receiving four streams in all is mandatory, and eight optional. Co-BF never exceeds four.'],
    [304, 'Co-BF has three pairs of LTF and GI. The APs agree beforehand whether to allow 2x with 0.8 µs.', missing('That agreement between the APs.')],
    [111, 'Up to the end of UHR-SIG, a Co-BF PPDU is not beamformed.', ofCoBf('senders', 'Two senders'), missing('The contrast with the rest of the PPDU, which is not beamformed either.')],
    [112, 'In Co-BF, both APs send the same content up to the end of UHR-SIG.', ofCoBf('words', 'One set of SIG words')],
    [215, 'For the pre-UHR fields of Co-BF, each AP picks cyclic shifts by its own chain numbers.', ofCoBf('senders', 'Two senders')],
    [113, 'U-SIG says that a PPDU is Co-BF.', field('u-sig', 'coBfCoSrOff', 'Co-BF')],
    [173, 'Co-BF takes LDPC.'],
    [183, 'A Co-BF PPDU tells which BSS color each user belongs to.', uhrSig('ldpcOrBssColorIndication')],
    [214, 'In Co-BF, the coding bit of a User field gives its BSS color.', uhrSig('ldpcOrBssColorIndication')],
    [220, 'A Co-BF preamble holds the BSS colors of both APs.'],
    [305, 'Where the stream counts allow either order, the users of the sharing BSS come first.'],
    [315, 'The BSS whose user has the most streams comes first, and in a BSS the user with more.'],
    [433, 'Co-BF fixes the UHR-SIG MCS, Spatial Reuse, the extra LDPC segment and PE Disambiguity.'],
    [436, 'Co-BF has no spare UHR-SIG symbols.'],
    [437, 'Co-BF has no interference mitigation.'],
    [217, 'In Co-SR, each AP sends at most four streams.'],
    [252, 'Co-SR PPDUs start and end together. Mode 1 shares L-SIG and admits EHT; mode 2 shares U-SIG too.'],
  ] },
  { title: 'U-SIG and UHR-SIG', rows: [
    [22, 'UHR is PHY version 1.'],
    [175, 'UL/DL and the PPDU type tell the kinds of PPDU apart as in EHT.'],
    [176, 'A TB PPDU keeps the U-SIG of EHT.'],
    [182, 'An MU PPDU keeps the U-SIG fields of EHT, with those of EHT-SIG renamed.', field('u-sig', 'sigMcs', 'UHR MU'), field('u-sig', 'sigSymbolsMinus1', 'UHR MU')],
    [206, 'Co-BF is for non-OFDMA MU-MIMO and Co-SR for SU, both downlink. Their U-SIG has a flag and a second color.'],
    [307, 'The first BSS color is that of the sharing AP, the second that of the shared AP.'],
    [165, 'Without OFDMA, the Common field is that of EHT-SIG but for its Disregard bits.'],
    [166, 'With OFDMA, the Common field is that of EHT-SIG.'],
    [167, 'The User field of MU-MIMO, with a bit for 2xLDPC.'],
    [168, 'The User field without MU-MIMO, with bits for UEQM and 2xLDPC.'],
    [190, 'The MCS of a User field has five bits.', uhrSig('mcs')],
    [181, 'MCS 0 to 15 stay those of EHT.', uhrSig('mcs'), mcsTable('name', 'MCS table')],
    [195, 'The new MCSs are numbered 17, 19, 20 and 23.'],
    [191, 'With at most eight streams, their count takes three bits and the Spatial Configuration four.'],
    [174, 'A 2xLDPC bit in UHR-SIG and in the Trigger. With BCC it is 1.'],
    [169, 'The codes of the UEQM patterns.'],
    [171, 'Co-BF uses the Spatial Configuration of MU-MIMO, with the table of HE.', uhrSig('spatialConfig')],
    [172, 'In Co-BF, the User fields and streams of one AP stand together.'],
    [177, 'B13 of the Common field is 0 when interference mitigation is on.'],
  ] },
  { title: 'Data field, packet extension and MU-MIMO', rows: [
    [203, 'Above 80 MHz, bits are parsed into streams first and into segments second.', payloadBit(TWO_SEGMENTS)],
    [202, 'With equal modulation, the stream parser is that of EHT.', payloadBit(TWO_SEGMENTS)],
    [251, 'UEQM needs the packet extension of the modulation of its first stream.'],
    [308, 'Co-BF and Co-SR have a packet extension of 20 µs and a padding factor of 4.'],
    [196, 'MU-MIMO inside OFDMA is limited to two large RUs of a 160 or 320 MHz PPDU.'],
    [325, 'MU-MIMO takes LDPC.'],
    [326, 'MU-MIMO is optional for a station that has only 20 MHz.'],
  ] },
  { title: 'Transmitter and receiver limits', rows: [
    [313, 'The EVM limits of the new MCSs in an MU PPDU.', mcsTable('evmDb', 'MCS table')],
    [314, 'Transmitters and receivers are tested without UEQM and without 2xLDPC.', result('preamble', 'result.received.data.0.untested', 'No verdict on the EVM', 'Unequal modulation')],
    [419, 'The EVM limits of a TB PPDU on regular RUs: those of EHT, and values for the new MCSs.', ofTb('data.0.evmLimitDb', 'EVM limit'), missing('The true values for the new MCSs, which the text has lost. They are assumed.')],
    [420, 'With regular RUs only, the limit on unused tones is that of EHT.', ofTb('unusedTones', 'Unused tones')],
    [317, 'Both ELR MCSs have the sensitivity and rejection limits of MCS 0.', result('elr', 'result.limits.sensitivityDbm', 'What a device must reach'), NO_RECEIVER_TEST],
    [416, 'An ELR receiver is tested with PSDUs of 512 octets.', result('elr', 'result.limits.psduOctets', 'What a device must reach'), NO_RECEIVER_TEST],
    [417, 'The least sensitivity at the new MCSs.', mcsTable('sensitivityDbm', 'MCS table'), NO_RECEIVER_TEST],
    [418, 'The least adjacent and non-adjacent channel rejection at the new MCSs.', mcsTable('adjacentRejectionDb', 'MCS table'), NO_RECEIVER_TEST],
    [310, 'A UHR station need not receive the ER preamble of EHT.'],
  ] },
];
