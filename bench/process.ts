import { spawnSync } from 'node:child_process';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

export function timed<T>(work: () => T): [seconds: number, result: T] {
  const start = performance.now();
  const result = work();
  return [(performance.now() - start) / 1000, result];
}

/** This process's heap and array buffers, after a collection. */
export function liveMb(): number {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc') as () => void;
  // Array buffers are freed only by the collection after the one that finds them.
  collect();
  collect();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / 1e6;
}

const REPORT_MEMORY = `data:text/javascript,process.on('exit',()=>process.stderr.write(String(process.resourceUsage().maxRSS)))`;

/** One whole `ppdu` process, with its peak resident size. */
export function command(...args: string[]) {
  const [seconds, { stdout, stderr }] = timed(() =>
    spawnSync('node', ['--import', REPORT_MEMORY, 'dist/cli/ppdu.js', ...args], {
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    }),
  );
  return { seconds, json: JSON.parse(stdout), memoryMb: (1024 * Number(stderr)) / 1e6 };
}
