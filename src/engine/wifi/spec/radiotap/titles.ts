/** What a frame's radio header can hold, by its key in the JSON. */
export const RADIOTAP_TITLES = {
  lSig: 'L-SIG',
  uSig: 'U-SIG',
  eht: 'EHT fields',
  uhr: 'UHR fields',
  elr: 'ELR-SIG',
  he: 'HE fields',
  heMu: 'HE MU fields',
  heMuOthers: 'HE MU users',
  vht: 'VHT fields',
  ht: 'HT fields',
  s1g: 'S1G fields',
};

export type RadiotapKey = keyof typeof RADIOTAP_TITLES;
