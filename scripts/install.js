// Installs the locked dependencies unless they are already there, so that every npm script works on a fresh clone.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const stampFile = 'node_modules/.lock-hash';
const lockHash = createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');

if (!existsSync(stampFile) || readFileSync(stampFile, 'utf8') !== lockHash) {
  execSync('npm ci --include=dev --no-audit --no-fund', { stdio: 'inherit' });
  writeFileSync(stampFile, lockHash);
}
