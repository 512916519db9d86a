/** The project's one type for complex samples. */
export interface ComplexBuffer {
  re: Float32Array;
  im: Float32Array;
}

export function complexBuffer(length: number): ComplexBuffer {
  // Short buffers cost more to allocate than to fill, so both parts share one allocation.
  const both = new Float32Array(2 * length);
  return { re: both.subarray(0, length), im: both.subarray(length) };
}

export function powerOf({ re, im }: ComplexBuffer): Float32Array {
  const power = new Float32Array(re.length);
  for (let n = 0; n < power.length; n++) power[n] = re[n] * re[n] + im[n] * im[n];
  return power;
}

/** Shares its samples with the whole. */
export const partOf = ({ re, im }: ComplexBuffer, start: number, end: number): ComplexBuffer => ({
  re: re.subarray(start, end),
  im: im.subarray(start, end),
});

/** The sum of a times the conjugate of b, over the length of the shorter. */
export function innerProduct(a: ComplexBuffer, b: ComplexBuffer): [re: number, im: number] {
  const sums: [number, number] = [0, 0];
  const length = Math.min(a.re.length, b.re.length);
  // In blocks, since V8 may compile one long loop before it has seen what follows, and then bails out in every call.
  for (let start = 0; start < length; start += 256) {
    let re = 0;
    let im = 0;
    for (let n = start, end = Math.min(length, start + 256); n < end; n++) {
      re += a.re[n] * b.re[n] + a.im[n] * b.im[n];
      im += a.im[n] * b.re[n] - a.re[n] * b.im[n];
    }
    sums[0] += re;
    sums[1] += im;
  }
  return sums;
}

export const energyOf = (values: ComplexBuffer) => innerProduct(values, values)[0];

export const angleOf = ([re, im]: [number, number]) => Math.atan2(im, re);

/** Multiplies sample n by gain * exp(j (phase + n * step)), in place. */
export function rotate(buffer: ComplexBuffer, phase: number, step = 0, gain = 1): ComplexBuffer {
  const { re, im } = buffer;
  const [stepRe, stepIm] = [Math.cos(step), Math.sin(step)];
  let c = gain * Math.cos(phase);
  let s = gain * Math.sin(phase);
  for (let n = 0; n < re.length; n++) {
    const turned = re[n] * c - im[n] * s;
    im[n] = re[n] * s + im[n] * c;
    re[n] = turned;
    const nextC = c * stepRe - s * stepIm;
    s = c * stepIm + s * stepRe;
    c = nextC;
  }
  return buffer;
}

export const copyOf = ({ re, im }: ComplexBuffer): ComplexBuffer => ({ re: re.slice(), im: im.slice() });

/** Adds `weight` times `addend` to `sum`, in place. */
export function accumulate(sum: ComplexBuffer, addend: ComplexBuffer, weight = 1): void {
  for (let n = 0, end = Math.min(sum.re.length, addend.re.length); n < end; n++) {
    sum.re[n] += weight * addend.re[n];
    sum.im[n] += weight * addend.im[n];
  }
}

export function joined(pieces: ComplexBuffer[]): ComplexBuffer {
  const whole = complexBuffer(pieces.reduce((length, { re }) => length + re.length, 0));
  let at = 0;
  for (const { re, im } of pieces) {
    whole.re.set(re, at);
    whole.im.set(im, at);
    at += re.length;
  }
  return whole;
}

/** Multiplies sample n by j^n, or with a `direction` of -1 by (-j)^n, exactly and in place. */
export function turnByQuarters(buffer: ComplexBuffer, direction = 1): ComplexBuffer {
  const { re, im } = buffer;
  // Taking from 0 keeps a zero from turning into -0.
  for (let n = 2; n < re.length; n += 4) {
    re[n] = 0 - re[n];
    im[n] = 0 - im[n];
  }
  for (let n = 1, sign = direction; n < re.length; n += 2, sign = -sign) {
    const x = re[n];
    re[n] = 0 - sign * im[n];
    im[n] = 0 + sign * x;
  }
  return buffer;
}

/** Adds the same value to every sample, in place. */
export function addConstant(buffer: ComplexBuffer, re: number, im: number): ComplexBuffer {
  for (let n = 0; n < buffer.re.length; n++) {
    buffer.re[n] += re;
    buffer.im[n] += im;
  }
  return buffer;
}
