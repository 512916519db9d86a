import { sourcesIn } from '../../../core/source';
import { BASE } from '../sources';

export const BE_2024 = sourcesIn('802.11be-2024', 'base standard');

/** Drafts after the framework, as Linux, hostap and ns-3 lay them out. */
export const DRAFTS = ['D1.4', 'D1.5'] as const;
export type Draft = (typeof DRAFTS)[number];
export const later = (draft: Draft | 'D2.0') => sourcesIn(`P802.11bn/${draft}`, 'draft');

export const ELEMENTS = BASE.at('9.4.2.1');

export const ASSUMED = {
  mcsMaps: BE_2024.assumed(
    'Supported EHT-MCS And NSS Set',
    'The number of EHT-MCS maps',
    "It follows from the sender's HE Capabilities. Without them, or if the element is too short for that many, it is the number that fills the element.",
  ),
  ppeOrder: BE_2024.assumed(
    'EHT PPE Thresholds field',
    'The order of the PPE thresholds',
    'Their number and size are as in Linux. They are taken to go by streams and then by RU size, with PPETmax before PPET8, and to name constellations from BPSK to 4096-QAM.',
  ),
  inheritance: BE_2024.assumed(
    'Inheritance in a profile',
    'What a profile inherits',
    "All of the sender's elements that it does not replace or refuse, but for TIM, Neighbor Report, Multi-Link and those of Multiple BSSID. A link also lacks the Reduced Neighbor Report, and a nontransmitted BSSID the SSID. Vendors' elements are told apart by OUI and type.",
  ),
  authentication: BASE.assumed(
    'Authentication frame format',
    'Where the elements of an SAE frame start',
    'After a scalar and a point of 96, 144 or 198 octets for groups 19 to 21, or a confirm of 32, 48 or 64. They are read only if they then fill the frame.',
  ),
  profileFields: BE_2024.assumed(
    'Per-STA Profile',
    'The fixed fields of a profile',
    'A complete profile starts with Capability Information, and in a response a Status Code. Without its frame, it has a Status Code if that is 0 or if its elements only fit after one.',
  ),
  uhrOperation: later('D1.5').assumed(
    'UHR Operation element',
    'The draft of a UHR Operation element',
    'It has no version field, so it is of the draft whose layout has its length. If both have, it is of the one that meets no reserved bit or code, or else of D1.5. If neither has, only the seven bits that they share are read.',
  ),
  uhrCapabilities: later('D1.5').assumed(
    'UHR Capabilities element',
    'The draft of a UHR Capabilities element',
    'MAC bits 26 to 40 moved between D1.4 and D1.5, and the length stayed. It is of the draft of the UHR Operation element beside it, or else of D1.5.',
  ),
  modeParameters: later('D1.5').assumed(
    'UHR Mode Change element',
    'The parameters of a mode',
    "Those of DPS are laid out as in the UHR Operation element. NPCA's and DSO's follow each other from B0, with delays in units of 4 µs.",
  ),
  devices: BASE.assumed(
    '9.3.3',
    'The devices of a capture',
    'Each address that sends a frame without a wrong FCS is a device, and so is each nontransmitted BSSID. It is described by its last Beacon, Probe and Association frames, so a change during the capture does not show.',
  ),
  actions: later('D1.5').assumed(
    'Link Reconfiguration frames',
    'Where the elements of an Action frame start',
    'In Protected EHT and Protected UHR frames they follow the Dialog Token and any type, status, count, status list and key data. They are read only if they then fill the frame.',
  ),
};
