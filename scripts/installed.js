import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const STAMP = 'node_modules/.lock-hash';
const lockHash = () => createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');

/** Set for the scripts that run inside the project's own `npm ci`. */
export const INSTALLING = 'PPDU_INSTALLING';
export const isInstalling = INSTALLING in process.env;

export const isInstalled = () => existsSync(STAMP) && readFileSync(STAMP, 'utf8') === lockHash();
export const markInstalled = () => writeFileSync(STAMP, lockHash());
