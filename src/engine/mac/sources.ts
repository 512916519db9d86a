import { AX, BASE, BE_BASE, BN } from '../wifi/spec/sources';

export const EDCA = BASE.at('10.23.2');
export const NAV = BASE.at('10.3.2.4');
export const ACKNOWLEDGMENT = BASE.at('10.3.2.11');
export const BLOCK_ACK = BASE.at('10.25');
export const MULTI_LINK = BE_BASE.at('35.3');
export const EMLSR = BE_BASE.at('35.3.17');

const assumed = (number: number, topic: string, reading: string) =>
  BN.assumed(`Motion #${number}`, topic, reading);

export const ASSUMED = {
  medium: BASE.assumed(
    '10.23.2',
    'The medium',
    'Every device sends 20 dBm, which its streams share. The loss is that of free space up to 5 m, with an exponent of 3.5 beyond, and the noise is -94 dBm in 20 MHz. A PPDU is sensed from -82 dBm, or -72 dBm off the primary channel, and its preamble is found from an SINR of 4 dB. An MPDU is lost by the error curve of its MCS in AWGN, with interference counted as noise.',
  ),
  rate: BASE.assumed(
    '10.6',
    'The choice of MCS and bandwidth',
    "A sender knows the link's true SNR, and takes the fastest MCS that loses at most 1% at it. If other BSSs raised the noise in its last 16 PPDUs, it takes the one that would have delivered most in those. Collisions do not count. It narrows the band until the receiver senses it.",
  ),
  access: BASE.assumed(
    '10.23.2',
    'Channel access',
    'A Duration field reaches to the TXOP limit if more packets wait, and otherwise covers one exchange, as it does for a retry that opens a TXOP. After a missed BlockAck a sender asks what arrived, up to eight times. A later PPDU of a TXOP may be wider than an earlier one. Any failure ends a TXOP, and packets have no lifetime. EIFS leaves time for an Ack at the rate that answers data.',
  ),
  ppdus: BE_BASE.assumed(
    'TXTIME',
    'The PPDUs of the MAC',
    'Data goes in UHR PPDUs with LDPC and 8 µs of nominal padding, without signal extension. A PPDU for an older client is timed alike. HE and VHT PPDUs have no packet extension, and VHT is judged by the curves of LDPC. An answer in a TB PPDU has 60 octets at MCS 3. A BSRP that opens an exchange with one station asks for a non-HT answer.',
  ),
  frames: assumed(
    51,
    'Frames that are TBD',
    'They are messages with named parameters. A management frame goes at 6 Mb/s, with 80 octets unless it says otherwise; a Beacon has 240. A control frame goes at 24 Mb/s, but for CF-End and the answers to data.',
  ),
  obssPd: AX.assumed(
    '26.10.2',
    'OBSS-PD',
    'For each PPDU of data from another BSS, a station takes the lowest level that lets it count on, if its peers would still sense it at the power that goes with that level. It defers to their control frames, but takes no NAV from them.',
  ),
  multiUser: BE_BASE.assumed(
    '35.5.1',
    'OFDMA and MU-MIMO',
    'Before each PPDU an AP takes what delivers most for its time: one client, RUs of one size, or zero forcing on the channel of Co-BF. RUs under 20 MHz go up to MCS 9. It does not mix the two, and leaves out clients that need an MU-RTS or a BSRP first.',
  ),
  judging: BASE.assumed(
    '10.23.2',
    'Judging a run',
    'A flow is starved if in most runs it has packets and delivers none for half of the run, and at least 50 ms. It is overloaded if more than 1% find the queue full, or a tenth still wait at the end. A change is clear if the 95% interval of the differences, run by run, leaves out zero.',
  ),
  energy: assumed(
    9,
    'Power draw',
    'A radio takes 3 mW asleep, 60 mW in the low mode of dynamic power save, and 120 mW plus 20 mW for each 20 MHz awake. Receiving adds 100 mW, and sending 700 mW.',
  ),
  npca: assumed(
    126,
    'NPCA',
    'A station switches 32 µs into an OBSS PPDU, with CW at CWmin, and stays for as long as that PPDU reserves the medium. Its initial control frame is an MU-RTS, or from a client a BSRP. Every RTS signals its bandwidth. A Trigger there has B62 of Common Info at 0. The APs of a multiple BSSID set count as one BSS, but have a radio each.',
  ),
  pedca: assumed(
    272,
    'P-EDCA',
    'After so many failures of voice, a station sends the Defer Signal at the end of AIFS. Its NAV does not stop any station from answering an RTS. Later drafts send it at 6 Mb/s to a fixed address, and by default after two failures and only once.',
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
    'UHR APs on one primary channel negotiate at the start, and accept all that is asked. A message over the DS takes 1 ms. Keys are small numbers that both ends must agree on; nothing is encrypted.',
  ),
  cotdma: assumed(
    329,
    'Co-TDMA',
    'The sharing AP first uses a share of the TXOP itself. A polled AP asks for time if video or voice waits, and would fit in two such parts.',
  ),
  rtwt: assumed(
    149,
    'Restricted TWT',
    'A service period starts with each burst of a periodic flow of video or voice. Others wait out its first 100 µs, and another BSS its first 256. The Target Wake Time is sent in whole µs.',
  ),
  cosr: assumed(
    429,
    'Co-SR',
    "Both APs know the losses to their clients. The power limit keeps a set SINR at the sharing AP's client, and the shared AP goes no lower than 0 dBm. Clients that need an MU-RTS or a BSRP first are left out.",
  ),
  cobf: assumed(
    29,
    'Co-BF',
    'APs have four antennas, on a flat Rayleigh channel that ages. The sharing AP takes up to two streams, and the shared AP as many of the rest as carry most. The sharing AP sends no further Sync once the shared AP has nothing left, which it is taken to know. The gain of the array is left out, as it is without Co-BF. Oscillators are off by 10 to 20 kHz, and a pre-correction is as good as the length and the SINR of the frame that it is taken from.',
  ),
  coexistence: assumed(
    30,
    'The other radio in a device',
    'It takes the antenna in bursts, periodic or at random, and says when the next one starts. Or it only jams the channels beside the primary one.',
  ),
  roaming: assumed(
    26,
    'Roaming',
    'A client roams when another AP is 3 dB stronger. All APs are one FT mobility domain with a MAC-SAP each, and a message between them takes 1 ms. In an SMD, what the drain leaves is forwarded. A fast transition loses what the old AP holds and sets up BlockAck again; a plain reassociation also scans and makes keys. No AP dozes if a client moves.',
  ),
  lowLatency: assumed(
    273,
    'The low-latency indication',
    'A client sets it while video or voice waits. The AP then triggers it for 3,000 octets.',
  ),
  scheduler: assumed(
    257,
    'The uplink scheduler',
    'An AP polls every 4 ms, and triggers up to four clients in turn. One with over 1 MB waits for any that reports less than half as much. It knows how long their packets are. Clients do not contend.',
  ),
  l4s: assumed(
    431,
    'L4S',
    'The AP reports congestion while packets wait longer than a threshold. An adaptive sender is 10 ms away; its window grows by 4% in a round trip, halves at a loss, and shrinks by a tenth of a packet for each mark.',
  ),
  p2p: assumed(
    184,
    'Peer-to-peer',
    'An AP knows from their SCS streams when peers have traffic. In a shared allocation, each peer passes the turn on with a short frame. An AP recommends the first 80 MHz outside its own band, and outside those of the neighbours that it has asked.',
  ),
};
