export const [EXTENDED, FRAGMENT] = [255, 242];

/** One number for an element: its ID, or 256 more than its Element ID Extension. */
export const extension = (number: number) => 256 + number;

export const CODE = {
  ssid: 0,
  dsss: 3,
  tim: 5,
  htCapabilities: 45,
  neighborReport: 52,
  htOperation: 61,
  multipleBssid: 71,
  nontransmittedCapability: 83,
  bssidIndex: 85,
  vhtCapabilities: 191,
  vhtOperation: 192,
  reducedNeighborReport: 201,
  vendor: 221,
  heCapabilities: extension(35),
  heOperation: extension(36),
  nonInheritance: extension(56),
  ehtOperation: extension(106),
  multiLink: extension(107),
  ehtCapabilities: extension(108),
  uhrOperation: extension(151),
  uhrCapabilities: extension(152),
  smdInformation: extension(154),
  uhrModeChange: extension(157),
};

/** IEEE 802.11, 9.4.2.1: those that are met in a BSS of today. */
// prettier-ignore
const NAMES: Record<number, string> = {
  0: 'SSID', 1: 'Supported Rates', 3: 'DSSS Parameter Set', 5: 'TIM', 6: 'IBSS Parameter Set', 7: 'Country', 10: 'Request',
  11: 'BSS Load', 12: 'EDCA Parameter Set', 16: 'Challenge Text', 32: 'Power Constraint', 33: 'Power Capability', 35: 'TPC Report',
  36: 'Supported Channels', 37: 'Channel Switch Announcement', 40: 'Quiet', 42: 'ERP', 45: 'HT Capabilities', 46: 'QoS Capability',
  48: 'RSN', 50: 'Extended Supported Rates', 51: 'AP Channel Report', 52: 'Neighbor Report', 53: 'RCPI', 54: 'Mobility Domain',
  55: 'Fast BSS Transition', 56: 'Timeout Interval', 59: 'Supported Operating Classes', 60: 'Extended Channel Switch Announcement',
  61: 'HT Operation', 62: 'Secondary Channel Offset', 65: 'RSNI', 69: 'Time Advertisement', 70: 'RM Enabled Capabilities',
  71: 'Multiple BSSID', 72: '20/40 BSS Coexistence', 74: 'Overlapping BSS Scan Parameters', 76: 'Management MIC',
  83: 'Nontransmitted BSSID Capability', 84: 'SSID List', 85: 'Multiple BSSID-Index', 90: 'BSS Max Idle Period', 107: 'Interworking',
  108: 'Advertisement Protocol', 110: 'QoS Map', 111: 'Roaming Consortium', 113: 'Mesh Configuration', 114: 'Mesh ID',
  127: 'Extended Capabilities', 140: 'MIC', 148: 'DMG Capabilities', 151: 'DMG Operation', 158: 'Multi-band', 191: 'VHT Capabilities',
  192: 'VHT Operation', 193: 'Extended BSS Load', 194: 'Wide Bandwidth Channel Switch', 195: 'Transmit Power Envelope',
  196: 'Channel Switch Wrapper', 199: 'Operating Mode Notification', 201: 'Reduced Neighbor Report', 216: 'TWT', 221: 'Vendor Specific',
  240: 'FILS Indication', 242: 'Fragment', 244: 'RSN Extension', 255: 'Empty extension',
};

// prettier-ignore
const EXTENSION_NAMES: Record<number, string> = {
  2: 'FILS Request Parameters', 3: 'FILS Key Confirmation', 4: 'FILS Session', 8: 'Wrapped Data', 10: 'Extended Request',
  11: 'Estimated Service Parameters', 13: 'FILS Nonce', 32: 'Diffie-Hellman Parameter', 33: 'Password Identifier',
  35: 'HE Capabilities', 36: 'HE Operation', 37: 'UORA Parameter Set', 38: 'MU EDCA Parameter Set', 39: 'Spatial Reuse Parameter Set',
  41: 'NDP Feedback Report Parameter Set', 42: 'BSS Color Change Announcement', 45: 'ESS Report', 47: 'HE BSS Load',
  55: 'Multiple BSSID Configuration', 56: 'Non-Inheritance', 57: 'Known BSSID', 58: 'Short SSID List', 59: 'HE 6 GHz Band Capabilities',
  88: 'MSCS Descriptor', 92: 'Rejected Groups', 93: 'Anti-Clogging Token Container', 100: 'PASN Parameters', 106: 'EHT Operation',
  107: 'Multi-Link', 108: 'EHT Capabilities', 109: 'TID-To-Link Mapping', 110: 'Multi-Link Traffic Indication',
  113: 'QoS Characteristics', 135: 'Bandwidth Indication', 151: 'UHR Operation', 152: 'UHR Capabilities', 153: 'MAPC',
  154: 'SMD Information', 155: 'SMD BSS Transition Parameters', 156: 'Extended Channel Usage', 157: 'UHR Mode Change',
  158: 'UHR Parameters Update', 159: 'Tx Power Indication',
};

export const elementName = (code: number) =>
  code > EXTENDED
    ? (EXTENSION_NAMES[code - extension(0)] ?? `Extension ${code - extension(0)}`)
    : (NAMES[code] ?? `Element ${code}`);
