/** The project's one type for complex samples. */
export interface ComplexBuffer {
  re: Float32Array;
  im: Float32Array;
}

export const complexBuffer = (length: number): ComplexBuffer => ({
  re: new Float32Array(length),
  im: new Float32Array(length),
});

export function powerOf({ re, im }: ComplexBuffer): Float32Array {
  const power = new Float32Array(re.length);
  for (let n = 0; n < power.length; n++) power[n] = re[n] * re[n] + im[n] * im[n];
  return power;
}
