import type { PulseShape } from '../../channel/multipath';
import { complexBuffer, type ComplexBuffer } from '../../dsp/complex';
import { fitBitmap } from '../cir/bitmap';
import type { Profile } from '../profile/profile';
import { aggregatedWindow } from '../profile/size';
import { stitch, type SubBand } from './combine';

/** What the responder has of one transmission: a whole CIR for each segment's antennas in turn. */
export interface Received {
  centerMhz: number;
  cirs: ComplexBuffer[];
}

/** A CIR is periodic, so the taps go on at its start. */
export function tapsFrom({ re, im }: ComplexBuffer, first: number, taps: number): ComplexBuffer {
  const part = complexBuffer(taps);
  for (let n = 0; n < taps; n++)
    [part.re[n], part.im[n]] = [re[(first + n) % re.length], im[(first + n) % re.length]];
  return part;
}

/** A window of each transmission, from the CIR that `pick` makes of its chains. */
export const bandsOf = (
  received: Received[],
  pick: (cirs: ComplexBuffer[]) => ComplexBuffer,
  firstTap: number,
  taps: number,
): SubBand[] =>
  received.map(({ centerMhz, cirs }) => ({ centerMhz, cir: tapsFrom(pick(cirs), firstTap, taps) }));

/** Each chain's window from `startTap` on, stitched by the responder, with the bitmap that reports it. */
export function aggregate(
  profile: Profile,
  received: Received[],
  startTap: number,
  phases: number[],
  pulse: PulseShape,
) {
  const { bitmapLength, taps } = aggregatedWindow({ ...profile, transmissions: received.length });
  const chains = received[0].cirs.map((_, chain) => {
    const bands = bandsOf(received, (cirs) => cirs[chain], startTap, profile.bitmapLength);
    return stitch(bands, phases, pulse, taps);
  });
  return { chains, taps, bitmapLength, bitmap: fitBitmap('1'.repeat(taps), bitmapLength) };
}
