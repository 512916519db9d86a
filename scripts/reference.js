// Writes src/engine/reference/observed.json: the rules that the labs report, each with a config that breaks it, and the
// sources that their pictures cite. It takes a few minutes; labs that are named as arguments are the only ones run again.
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'vite';

/** Labs whose runs are slow get fewer, or shorter ones. */
const BUDGETS = {
  'uwb-link': 60,
  'uwb-room': 120,
  'edmg-room': 120,
  elr: 120,
  mac: 300,
  ldpc: 40,
  preamble: 1500,
};
const BRIEF = {
  mac: { durationMs: 20, seeds: 1 },
  dru: { study: 'tones' },
  preamble: { oversampling: 1, restUs: 4 },
};

const vite = await createServer({
  configFile: false,
  server: { middlewareMode: true, ws: false },
  optimizeDeps: { noDiscovery: true },
});
const [{ LABS }, { observe }] = await Promise.all(
  ['labs', 'reference/observe'].map((name) => vite.ssrLoadModule(`/src/engine/${name}.ts`)),
);
const FILE = 'src/engine/reference/observed.json';
const named = process.argv.slice(2);
/** @type {{ target: { lab: string } }[]} */
const known = JSON.parse(readFileSync(FILE, 'utf8'));
const entries = [];
for (const lab of LABS) {
  if (named.length && !named.includes(lab.id)) {
    entries.push(...known.filter(({ target }) => target.lab === lab.id));
    continue;
  }
  const budget = Object.entries(BUDGETS).find(([id]) => id === lab.id)?.[1] ?? 3000;
  const outline =
    lab.id === 'preamble'
      ? (await vite.ssrLoadModule('/src/engine/wifi/labs/preamble/outline.ts')).outline
      : undefined;
  const seen = await observe(lab, budget, Object.entries(BRIEF).find(([id]) => id === lab.id)?.[1], outline);
  console.log(`${lab.id}: ${seen.length}`);
  entries.push(...seen);
}

writeFileSync(FILE, `[\n${entries.map((entry) => JSON.stringify(entry)).join(',\n')}\n]\n`);
await vite.close();
