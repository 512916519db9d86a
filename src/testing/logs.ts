/** The "I, Q" lines of a made-up CIR: small, uneven noise, and one strong tap. */
export function sampleLines(taps: number, peakTap: number): string[] {
  return Array.from({ length: taps }, (_, tap) =>
    tap === peakTap ? '9000, -4000' : `${((tap * 37) % 41) - 20}, ${((tap * 23) % 31) - 15}`,
  );
}

/** A DecaRanging log with one frame for each peak. The chip's own first path is wrong on purpose: it is always 5.5. */
export function logWithPeaks(peakTaps: number[], taps = 128): string {
  const frames = peakTaps.flatMap((peakTap) => [
    'RX OK WInd(0735), HLP(0005.5000), PSC(0274)',
    `Accum Len ${taps}`,
    ...sampleLines(taps, peakTap),
    '',
  ]);
  return ['File:test.log, created by DecaRanging', '', ...frames].join('\n');
}
