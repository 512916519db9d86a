// Builds and runs wifi.cc. On Debian it needs g++, pkg-config, libns3-dev, libgsl-dev and libsqlite3-dev.
import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const SOURCE = join(import.meta.dirname, 'wifi.cc');
const CACHE = join(import.meta.dirname, '.cache');
const LIBRARIES = ['wifi', 'propagation', 'mobility', 'network', 'core'].map((name) => `-lns3-${name}`);

export interface Printed {
  mbps: number;
  flowsMbps: number[];
  p50Ms: number | null;
  p99Ms: number | null;
  cpuSeconds: number;
}

/** Undefined where ns-3 is not installed. */
export function ns3Version(): string | undefined {
  const { status, stdout } = spawnSync('pkg-config', ['--modversion', 'ns3-wifi'], { encoding: 'utf8' });
  return status === 0 ? stdout.trim() : undefined;
}

/** Compiles the program unless the cache has it, and returns a function that runs it on an input. */
export function buildProgram(version: string): (input: string) => Printed {
  const hash = createHash('sha256').update(readFileSync(SOURCE)).digest('hex').slice(0, 12);
  const program = join(CACHE, `wifi-${version}-${hash}`);
  if (!existsSync(program)) {
    mkdirSync(CACHE, { recursive: true });
    execFileSync('g++', ['-std=c++17', '-O2', SOURCE, '-o', program, ...LIBRARIES], { stdio: 'inherit' });
  }
  return (input) => JSON.parse(execFileSync(program, { input, encoding: 'utf8' }));
}
