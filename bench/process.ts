import { spawnSync } from 'node:child_process';

export function timed<T>(work: () => T): [seconds: number, result: T] {
  const start = performance.now();
  const result = work();
  return [(performance.now() - start) / 1000, result];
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
