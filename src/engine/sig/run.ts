import { decode } from '../bits/decode';
import { encode } from '../bits/encode';
import { parseInput } from '../bits/input';
import { describeFlips, withRepairs } from '../bits/repair';
import { formatById } from '../formats';
import type { SigConfig } from './lab';

export function wordOf(config: SigConfig) {
  const format = formatById(config.format);
  // The workbench stores plain bits. Where a format has no one length, they could be taken for hex or be cut off.
  const notation = !format.length && /^[01]+$/.test(config.input) ? 'bits' : 'auto';
  return config.input
    ? decode(format, parseInput(format, config.input, notation))
    : encode(format, format.example);
}

export function run(config: SigConfig) {
  const [format, word] = [formatById(config.format), wordOf(config)];
  const { findings, ...result } = withRepairs(format, word);
  const variants = format.variants.map(({ title, select }) => ({ title, select }));
  return { result, plot: { word, variants, flips: describeFlips(format, word, result.repairs) }, findings };
}

export async function frames(config: SigConfig) {
  const { packetOf } = await import('../wifi/spec/radiotap/packet-of');
  const { plot, findings } = run(config);
  return { packets: [{ bytes: packetOf(plot.word), timeNs: 0 }], findings };
}
