// Installs the project outside its folder, from `npm pack` and from a git URL, and uses each as a user would.
// The git URL gives what is committed.
import assert from 'node:assert/strict';
import { execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const root = mkdtempSync(join(tmpdir(), 'ppdu-'));
const sh = (/** @type {string} */ command, cwd = '.') =>
  execSync(command, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] }).trim();

const USE = `import { decode, run, type Word } from 'ppdu-explorer/engine';
const word: Word = decode('u-sig', '0x3f2b299 0x0031b4e');
console.log(word.values.bssColor, (await run('edmg', { bonding: 2 })).result.bandwidthMhz);
`;

const tarball = join(root, sh(`npm pack --pack-destination "${root}"`).split('\n').at(-1) ?? '');
for (const [name, source] of Object.entries({ pack: tarball, git: `git+${pathToFileURL('.')}` })) {
  const folder = join(root, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{"type": "module"}');
  writeFileSync(join(folder, 'use.ts'), USE);
  sh(`npm install --no-audit --no-fund "${source}"`, folder);
  sh(
    `node "${resolve('node_modules/typescript/bin/tsc')}" --strict --module nodenext --target es2022 use.ts`,
    folder,
  );
  assert.match(sh('node use.js', folder), /37.* .*4320/);
  assert.equal(JSON.parse(sh('npx ppdu run ldpc --set maxFrames=100', folder)).lab, 'ldpc');

  const server = spawn(process.execPath, ['node_modules/ppdu-explorer/dist/cli/ppdu.js', '--port', '0'], {
    cwd: folder,
  });
  const [line] = await once(server.stdout, 'data');
  const page = await (await fetch(/http\S+/.exec(String(line))?.[0] ?? '')).text();
  server.kill();
  assert.match(page, /<title>PPDU Explorer/);
  console.log(`${name}: the command, the app and the typed engine work`);
}
rmSync(root, { recursive: true });
