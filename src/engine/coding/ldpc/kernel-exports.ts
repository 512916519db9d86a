/** What kernels/ldpc/index.ts exports. A name that ends in `At` is an address. */
export interface Exports {
  memory: { buffer: ArrayBuffer };
  llrsAt: { value: number };
  sentAt: { value: number };
  decidedAt: { value: number };
  streamAt: { value: number };
  reserve(z: number, columns: number, layers: number, blocks: number): void;
  addLayer(degree: number): void;
  addBlock(column: number, shift: number): void;
  link(): void;
  addEncodingStep(target: number): void;
  addEncodingTerm(column: number, shift: number): void;
  encode(): void;
  decode(maxIterations: number, stopEarly: boolean): number;
  iterationsDone(): number;
  reserveLanes(): void;
  enter(lane: number, stopEarly: boolean): number;
  iterateLanes(): void;
  brokenLanes(): number;
  leave(lane: number): void;
  sendFrame(lane: number, mean: number, deviation: number): void;
  wrongBits(lane: number): number;
}
