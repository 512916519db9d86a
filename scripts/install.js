// Installs the locked dependencies unless they are already there, so that every npm script works on a fresh clone.
import { execSync } from 'node:child_process';
import { INSTALLING, isInstalled, markInstalled } from './installed.js';

if (!isInstalled()) {
  // In a global install from git, or a dry run of `npm pack`, npm hands its own settings down to this.
  execSync('npm ci --include=dev --global=false --prefix=. --dry-run=false --no-audit --no-fund', {
    stdio: 'inherit',
    env: { ...process.env, [INSTALLING]: '1' },
  });
  markInstalled();
}
