// npm runs this before it packs the project, and after it has installed the dependencies of a clone. It builds, so that
// the package and an install from git both have `dist`.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { isInstalling, markInstalled } from './installed.js';

// `npx ppdu` in the project runs this too, on every call.
const isBuiltCall = process.env.npm_command === 'exec' && existsSync('dist/cli/ppdu.js');

if (!isInstalling && !isBuiltCall) {
  if (['install', 'ci'].includes(process.env.npm_command ?? '') && existsSync('node_modules/vite'))
    markInstalled();
  // `npm pack` prints the name of its file on standard output, where scripts look for nothing else.
  execSync('npm run build', { stdio: ['ignore', 2, 2] });
}
