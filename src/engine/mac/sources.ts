import { BASE, BE_BASE, BN } from '../wifi/spec/sources';

export const EDCA = BASE.at('10.23.2');
export const NAV = BASE.at('10.3.2.4');
export const ACKNOWLEDGMENT = BASE.at('10.3.2.11');
export const MULTI_LINK = BE_BASE.at('35.3');
export const EMLSR = BE_BASE.at('35.3.17');

const assumed = (number: number, topic: string, reading: string) =>
  BN.assumed(`Motion #${number}`, topic, reading);

export const ASSUMED = {
  medium: BASE.assumed(
    '10.23.2',
    'The medium',
    'Every device sends 20 dBm on one stream. The loss is that of free space up to 5 m, with an exponent of 3.5 beyond. A PPDU is sensed from -82 dBm, or -72 dBm off the primary channel. An MPDU arrives if its SINR reaches the sensitivity of its MCS plus 86 dB. The MCS follows the SNR, up to 11, and falls with retries.',
  ),
  access: BASE.assumed(
    '10.23.2',
    'Channel access',
    'Default EDCA parameters, no EIFS, and no backoff with an empty queue. A Duration field covers one exchange. Sequence numbers are kept for each flow, and the BlockAck window never stalls. Beacons are sent only where a feature needs them.',
  ),
  ppdus: BE_BASE.assumed(
    'TXTIME',
    'The PPDUs of the MAC',
    'Data goes in UHR PPDUs with LDPC, the 2x LTF, a GI of 0.8 µs (1.6 µs in a TB PPDU) and 8 µs of nominal padding, without signal extension. A PPDU for an older client is timed alike. An answer in a TB PPDU has 60 octets at MCS 3. A BSRP that opens an exchange with one station asks for a non-HT answer. A beamforming report is cut at about 800 µs.',
  ),
  frames: assumed(
    51,
    'Frames that are TBD',
    'They are messages with named parameters. A management frame has 80 octets at 6 Mb/s, and a control frame goes at 24 Mb/s.',
  ),
  energy: assumed(
    9,
    'Power draw',
    'A radio takes 3 mW asleep, 60 mW in the low mode of dynamic power save, and 120 mW plus 20 mW for each 20 MHz awake. Receiving adds 100 mW, and sending 700 mW.',
  ),
  npca: assumed(
    126,
    'NPCA',
    "The NPCA primary channel is the primary's counterpart in the other half of the band. A station switches 32 µs into an OBSS PPDU, with CW at CWmin. Its initial control frame is an MU-RTS, or from a client a BSRP. Every RTS signals its bandwidth. The AP triggers no uplink there.",
  ),
  pedca: assumed(
    272,
    'P-EDCA',
    'After so many failures of voice, a station sends the Defer Signal at the end of AIFS, at most three times in a row. Its NAV does not stop any station from answering an RTS.',
  ),
  padding: assumed(
    45,
    'Padding of initial control frames',
    'One time serves dynamic power save, eMLSR and dynamic subband operation. A station goes back when the TXOP ends or turns to another station.',
  ),
  dbe: assumed(
    334,
    'Bandwidth expansion',
    'An AP expands when more than 64 packets wait at a Beacon, and resets when none does.',
  ),
  mapc: assumed(
    148,
    'Multi-AP agreements',
    'UHR APs on one primary channel negotiate at the start, and accept all that is asked. Keys are state; nothing is encrypted.',
  ),
  cotdma: assumed(
    329,
    'Co-TDMA',
    'The sharing AP first uses a share of the TXOP itself. A polled AP asks for time if video or voice waits, and would fit in two such parts.',
  ),
  rtwt: assumed(
    149,
    'Restricted TWT',
    'A service period starts with each burst of a watched periodic flow. Others wait out its first 100 µs.',
  ),
  cosr: assumed(
    429,
    'Co-SR',
    "Both APs know the losses to their clients. The power limit keeps a set SINR at the sharing AP's client, and the shared AP goes no lower than 0 dBm. Clients that need an MU-RTS or a BSRP first are left out.",
  ),
  cobf: assumed(
    29,
    'Co-BF',
    'APs have four antennas and clients one, on a flat Rayleigh channel that ages. Each AP serves one client and nulls one. The sharing AP knows the reports of both, and picks both MCSs. The gain of the array is left out, as it is without Co-BF. Oscillators are 20 kHz apart, or 350 Hz after pre-correction.',
  ),
  coexistence: assumed(
    30,
    'The other radio in a device',
    'It takes the antenna in bursts, periodic or at random, and says when the next one starts. Or it only jams the channels beside the primary one.',
  ),
  roaming: assumed(
    26,
    'Roaming',
    'A client roams when another AP is 3 dB stronger. All APs are one SMD, and a message between them takes 1 ms. What the drain leaves is forwarded. A plain reassociation scans, loses what the old AP holds, and sets up keys and BlockAck again. No AP dozes if a client moves.',
  ),
  lowLatency: assumed(
    273,
    'The low-latency indication',
    'A client sets it while video or voice waits. The AP then triggers it for 3,000 octets.',
  ),
  scheduler: assumed(
    257,
    'The uplink scheduler',
    'An AP polls every 4 ms, and triggers up to four clients in turn. One with over 1 MB waits for any that reports less than half as much. Clients do not contend.',
  ),
  l4s: assumed(
    431,
    'L4S',
    'The AP reports congestion while packets wait longer than a threshold. An adaptive sender is 10 ms away; its window grows by 4% in a round trip, halves at a loss, and shrinks by a tenth of a packet for each mark.',
  ),
  p2p: assumed(
    184,
    'Peer-to-peer',
    'An AP knows from their SCS streams when peers have traffic. Uncoordinated, it recommends the first 80 MHz outside its own band.',
  ),
};
