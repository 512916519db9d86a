import type { Finding } from '../../core/finding';

/** The index grows by pages, so that it never holds two copies of itself. */
export const PAGE_FRAMES = 2 ** 14;

export const newPage = () => ({
  offset: new Float64Array(PAGE_FRAMES),
  timeNs: new Float64Array(PAGE_FRAMES),
  length: new Uint32Array(PAGE_FRAMES),
  originalLength: new Uint32Array(PAGE_FRAMES),
  /** As `PacketRecord` has it. */
  link: new Int32Array(PAGE_FRAMES),
  type: new Uint8Array(PAGE_FRAMES),
  phy: new Uint8Array(PAGE_FRAMES),
  fcs: new Uint8Array(PAGE_FRAMES),
  bandwidthMhz: new Int16Array(PAGE_FRAMES),
  mcs: new Int8Array(PAGE_FRAMES),
  bssColor: new Int8Array(PAGE_FRAMES),
  ra: new Float64Array(PAGE_FRAMES),
  ta: new Float64Array(PAGE_FRAMES),
});

export type Page = ReturnType<typeof newPage>;

/** An index of a capture. The frames stay in the file. They count from 0 here, and from 1 in Wireshark. */
export interface Capture {
  kind: 'capture';
  name: string;
  container: string;
  frameCount: number;
  /** What the times count from, since 1970. */
  epochS: number;
  pages: Page[];
  bytesOf(frame: number): Uint8Array;
  findings: Finding[];
}

export const valueOf = ({ pages }: Pick<Capture, 'pages'>, column: keyof Page, frame: number) =>
  pages[Math.floor(frame / PAGE_FRAMES)][column][frame % PAGE_FRAMES];
