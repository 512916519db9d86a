// Installs the project outside its folder, from `npm pack` and from a git URL, and uses each as a user would.
// The git URL gives what is committed.
import assert from 'node:assert/strict';
import { execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { copyTest, tryTest } from './try-testing.js';

const root = mkdtempSync(join(tmpdir(), 'ppdu-'));
const sh = (/** @type {string} */ command, cwd = '.') =>
  execSync(command, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] }).trim();

const compile = (/** @type {string} */ what, /** @type {string} */ folder) =>
  sh(
    `node "${resolve('node_modules/typescript/bin/tsc')}" --strict --module nodenext --target es2022 ${what}`,
    folder,
  );

/**
 * Serves the app that is installed in a folder, for as long as it is used.
 * @template T
 * @param {string} folder
 * @param {(url: string) => Promise<T>} use
 */
async function withApp(folder, use) {
  const server = spawn(process.execPath, ['node_modules/ppdu-explorer/dist/cli/ppdu.js', '--port', '0'], {
    cwd: folder,
  });
  const [line] = await once(server.stdout, 'data');
  return use(/http\S+/.exec(String(line))?.[0] ?? '').finally(() => server.kill());
}

const USE = `import { decode, open, run, sweep, waveform, type Word } from 'ppdu-explorer/engine';
const word: Word = decode('u-sig', '0x3f2b299 0x0031b4e');
console.log(word.values.bssColor, (await run('edmg', { bonding: 2 })).result.bandwidthMhz);
const { rows } = await sweep('edmg', {}, { vary: { stations: '1:8:1' }, show: 'txTimeNs' });
const { samples, result } = await waveform('elr');
const saved = await open(new TextEncoder().encode(JSON.stringify(await run('edmg'))));
console.log([rows.length, samples[0].re.length === result.sampleCount, saved.lab].join());
`;

const tarball = join(
  root,
  sh(`npm pack --loglevel warn --pack-destination "${root}"`).split('\n').at(-1) ?? '',
);
for (const [name, source] of Object.entries({ pack: tarball, git: `git+${pathToFileURL('.')}` })) {
  const folder = join(root, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{"type": "module"}');
  writeFileSync(join(folder, 'use.ts'), USE);
  sh(`npm install --no-audit --no-fund "${source}"`, folder);
  compile('use.ts', folder);
  assert.match(sh('node use.js', folder), /37.* .*4320.*\n8,true,edmg$/);
  assert.equal(JSON.parse(sh('npx ppdu run ldpc --set maxFrames=100', folder)).lab, 'ldpc');

  const page = await withApp(folder, async (url) => (await fetch(url)).text());
  assert.match(page, /<title>PPDU Explorer/);
  console.log(`${name}: the command, the app and the typed engine work`);
}

// A new Playwright project is CommonJS, and has a Playwright of its own.
const project = join(root, 'playwright');
const { version } = JSON.parse(readFileSync('node_modules/@playwright/test/package.json', 'utf8'));
mkdirSync(project);
writeFileSync(join(project, 'package.json'), '{}');
sh(`npm install --no-audit --no-fund "${tarball}" @playwright/test@${version}`, project);
const test = await withApp(project, copyTest);
writeFileSync(join(project, 'typed.ts'), test);
compile('--noEmit --skipLibCheck typed.ts', project);
tryTest(project, test);
console.log('testing: a copied test passes, and fails on another figure, another picture and a refused link');
rmSync(root, { recursive: true });
