import { BE, BN } from '../sources';

export const ASSUMED = {
  imPilots: BN.assumed(
    'Motion #246',
    'Interference mitigation pilots',
    'Their number and places are TBD. They take one column of the LDPC tone mapper: every 9th data tone of 242, every 12th of 484, every 18th of 484+242 and every 20th of 996. They are +1 on the first stream.',
  ),
  streams: BE.assumed(
    'Data field',
    'BCC streams, DCM and padding',
    'Stream q, from 0, is rotated by (2q mod 3) + 3 floor(q/3) times the rotation of its RU size. With DCM, tone k + N carries point k times (-1)^(k+N). Post-FEC padding is PN9 from all ones.',
  ),
};
