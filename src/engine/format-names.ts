import { nameOfLayout, SIG_LAYOUTS } from './wifi/spec/sig/layouts';

export const nameOfElement = (name: string) => ({
  id: name.toLowerCase().replaceAll(' ', '-'),
  title: `${name} element`,
});

/** The ids and titles of `FORMATS`, so that the page can offer them without loading their layouts. A test holds the two together. */
export const FORMAT_NAMES = [
  { id: 'u-sig', title: 'U-SIG' },
  { id: 'u-sig-er', title: 'U-SIG of an ER preamble' },
  { id: 'edmg-header-a', title: 'EDMG-Header-A' },
  { id: 'cir-report', title: 'UWB CIR report' },
  { id: 'cir-report-content', title: 'UWB CIR report without control fields' },
  { id: 'cir-parameters', title: 'UWB CIR report parameters' },
  { id: 'stitching-parameters', title: 'UWB frequency stitching parameters' },
  { id: 'uwb-phr', title: 'UWB PHR' },
  { id: 'sensing-control', title: 'UWB Sensing Control field' },
  { id: 'sbp-request', title: 'UWB SBP Request IE' },
  { id: 'sbp-response', title: 'UWB SBP Response IE' },
  { id: 'sbp-termination', title: 'UWB SBP Termination IE' },
  { id: 'uwb-capability', title: 'HRP UWB Capability Information' },
  { id: 'l-sig', title: 'L-SIG' },
  { id: 'elr-sig', title: 'ELR-SIG' },
  { id: 'trigger', title: 'Trigger frame' },
  { id: 'dmg-header', title: 'DMG SC header (L-Header)' },
  { id: 'multistatic-request', title: 'DMG Multistatic Sensing Request' },
  { id: 'multi-sta-ba', title: 'Multi-STA BlockAck' },
  { id: 'ndpa', title: 'NDP Announcement' },
  { id: 'ht-sig', title: 'HT-SIG' },
  { id: 'vht-sig-a', title: 'VHT-SIG-A' },
  { id: 'he-sig-a', title: 'HE-SIG-A: SU or TB' },
  { id: 'he-sig-a-mu', title: 'HE-SIG-A: MU' },
  ...SIG_LAYOUTS.map(nameOfLayout),
  ...[
    'HE Operation',
    'EHT Operation',
    'EHT Capabilities',
    'Multi-Link',
    'UHR Operation',
    'UHR Operation D1.4',
    'UHR Operation D1.5',
    'UHR Capabilities',
    'UHR Capabilities D1.4',
    'UHR Mode Change',
    'SMD Information',
  ].map(nameOfElement),
];

/** The formats that a capture can hold: as frames, or as radiotap TLVs. */
export const CAPTURED_FORMATS = ['trigger', 'multi-sta-ba', 'ndpa', 'u-sig', 'elr-sig'];
