import { indices } from '../../../core/collections';
import type { Source } from '../../../core/source';
import { numbered } from '../../../core/words';
import { channelCount, CHANNELS_PER_SUBBLOCK, type Bandwidth } from '../band';
import { motion } from '../sources';
import type { Dbw } from './tables';

/** A stretch of the PPDU over which DRUs are spread. */
export interface Block {
  dbw: Dbw;
  /** Counts DBW-wide blocks from the lowest frequency; for DBW 60, 80 MHz subblocks. */
  block: number;
}

/** One way to divide a subblock. */
export interface Mode {
  name: string;
  blocks: Block[];
}

export interface Channels {
  bandwidth: Bandwidth;
  punctured: number[];
  primary: number | null;
}

const strideOf = (dbw: Dbw) => (dbw === 60 ? CHANNELS_PER_SUBBLOCK : dbw / 20);

export const firstChannelOf = ({ dbw, block }: Block) => block * strideOf(dbw);
export const channelsOf = (block: Block) => indices(block.dbw / 20).map((i) => firstChannelOf(block) + i);
export const blockCount = (bandwidth: Bandwidth, dbw: Dbw) =>
  Math.floor(channelCount(bandwidth) / strideOf(dbw));
export const sameBlock = (a: Block, b: Block) => a.dbw === b.dbw && a.block === b.block;

export const primaryChannel = ({ bandwidth, punctured, primary }: Channels) =>
  primary ?? indices(channelCount(bandwidth)).find((channel) => !punctured.includes(channel)) ?? 0;

/** A subblock's channels from the lowest, with 1 for one that is sent. */
export const subblockPattern = ({ punctured }: Channels, subblock: number) =>
  indices(CHANNELS_PER_SUBBLOCK)
    .map((i) => Number(!punctured.includes(subblock * CHANNELS_PER_SUBBLOCK + i)))
    .join('');

/** The modes that the motions allow in a subblock, and the motion and sentence that rule out the others. */
export function modesOf(
  channels: Channels,
  subblock: number,
): { modes: Mode[]; rule: string; source: Source } {
  const { bandwidth } = channels;
  const first = subblock * CHANNELS_PER_SUBBLOCK;
  const mode = (...parts: [dbw: Dbw, channel: number][]): Mode => ({
    name: parts.map(([dbw]) => dbw).join('+'),
    blocks: parts.map(([dbw, channel]) => ({ dbw, block: (first + channel) / strideOf(dbw) })),
  });
  const ruled = (number: number, rule: string, ...modes: Mode[]) => ({ modes, rule, source: motion(number) });

  if (bandwidth === 20) return ruled(56, 'A 20 MHz PPDU has only DBW 20', mode([20, 0]));
  if (bandwidth === 40) return ruled(90, 'A 40 MHz PPDU has only DBW 40', mode([40, 0]));

  const pattern = subblockPattern(channels, subblock);
  const [whole, sixty] = [mode([80, 0]), mode([60, 0])];
  if (pattern === '1111') {
    const isPrimary = Math.floor(primaryChannel(channels) / CHANNELS_PER_SUBBLOCK) === subblock;
    if (bandwidth > 80 && !isPrimary) {
      return ruled(
        237,
        'Outside the primary 80 MHz, an unpunctured subblock takes DBW 80 or 60',
        whole,
        sixty,
      );
    }
    const n = bandwidth === 80 ? 20 : 237;
    const splits = [mode([20, 0], [20, 1], [40, 2]), mode([40, 0], [20, 2], [20, 3])];
    return ruled(n, 'An unpunctured 80 MHz takes DBW 80, 60, 20+20+40 or 40+20+20', whole, sixty, ...splits);
  }

  const punctured = [...pattern].flatMap((sent, i) => (sent === '0' ? [first + i] : []));
  const holes = numbered('channel', punctured);
  const n = bandwidth === 80 ? 87 : 88;
  const aroundOneHole: Record<string, Mode[]> = {
    '0111': [mode([20, 1], [40, 2])],
    '1011': [mode([20, 0], [40, 2])],
    '1101': [mode([40, 0], [20, 3])],
    '1110': [mode([40, 0], [20, 2]), sixty],
  };
  if (pattern in aroundOneHole) {
    const modes = aroundOneHole[pattern];
    return ruled(
      n,
      `With ${holes} punctured, this 80 MHz takes DBW ${modes.map((m) => m.name).join(' or ')}`,
      ...modes,
    );
  }
  if (bandwidth > 80 && (pattern === '1100' || pattern === '0011')) {
    return ruled(
      89,
      `With ${holes} punctured, this 80 MHz takes only DBW 40`,
      mode([40, pattern.indexOf('1')]),
    );
  }
  return ruled(bandwidth === 80 ? 87 : 89, `With ${holes} punctured, this 80 MHz has no DBW mode`);
}
