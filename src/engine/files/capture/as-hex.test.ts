import { expect, test } from 'vitest';
import { hex } from '../../../testing/captures';
import { framesAsHex } from './as-hex';

const ACK = 'd4000000020000000001';
const QOS_HEADER = `8801${'00'.repeat(24)}`;
const under = (flags: string, frame: string) => ({
  bytes: hex(`0000090002000000${flags}${frame}`),
  timeNs: 0,
});

test('frames lose their radiotap header, padding and FCS, and unsound ones are left out', () => {
  const packets = [
    under('10', `${ACK}11223344`),
    under('50', `${ACK}11223344`),
    under('20', `${QOS_HEADER}eeeeaaaa`),
    under('00', ''),
    { ...under('00', ACK), originalLength: 99 },
    { bytes: hex(ACK), timeNs: 0, link: 105 },
    { bytes: hex(ACK), timeNs: 0, link: 1 },
  ];
  expect(framesAsHex(packets, 9, 999)).toEqual([ACK, `${QOS_HEADER}aaaa`, ACK]);
  expect([framesAsHex(packets, 2, 999).length, framesAsHex(packets, 9, 30).length]).toEqual([2, 1]);
});
