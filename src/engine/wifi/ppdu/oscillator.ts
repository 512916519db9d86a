/** The corner of the first-order phase noise that the transmitter adds, and that the receiver takes a recording to have. */
export const PHASE_NOISE_MHZ = 0.1;

/** The share of that noise which moves a tone by `offset` tones, in a symbol of `fftNs`. */
export function phaseNoiseShare(offset: number, fftNs: number): number {
  const [a, w] = [2e-3 * Math.PI * PHASE_NOISE_MHZ * fftNs, 2 * Math.PI * offset];
  const both = a * a + w * w;
  return 2 * (a / both - ((a * a - w * w) * (1 - Math.exp(-a))) / both ** 2);
}
