/** Yields s[n] = s[n - near] XOR s[n - far] from n = 0. `seed` is s[-far] to s[-1]. */
export function lfsr(seed: ArrayLike<number>, near: number, far: number): () => number {
  let register = 0;
  for (let i = 0; i < far; i++) register = (register << 1) | seed[i];
  return () => {
    const bit = ((register >>> (near - 1)) ^ (register >>> (far - 1))) & 1;
    register = (register << 1) | bit;
    return bit;
  };
}
