// Writes src/engine/reference/observed.json: the rules that the labs report, each with a config that breaks it, and the
// sources that their pictures cite. It takes a few minutes.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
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
const [{ LABS }, { LAB_NAMES }, { observe }, { catalogue }] = await Promise.all(
  ['labs', 'lab-names', 'reference/observe', 'reference/catalogue'].map((name) =>
    vite.ssrLoadModule(`/src/engine/${name}.ts`),
  ),
);
const entries = [];
for (const lab of LABS) {
  const budget = Object.entries(BUDGETS).find(([id]) => id === lab.id)?.[1] ?? 3000;
  const outline =
    lab.id === 'preamble'
      ? (await vite.ssrLoadModule('/src/engine/wifi/labs/preamble/outline.ts')).outline
      : undefined;
  const seen = await observe(lab, budget, Object.entries(BRIEF).find(([id]) => id === lab.id)?.[1], outline);
  console.log(`${lab.id}: ${seen.length}`);
  entries.push(...seen);
}

// A motion that only the code names still leads to its lab. What the Wi-Fi labs share leads to `preamble`.
const declared = catalogue().filter(
  (/** @type {{kind: string}} */ { kind }) => kind !== 'rule' && kind !== 'shown',
);
const known = new Set(
  [...declared, ...entries].flatMap(({ source = '' }) => source.match(/(?<=#)\d+/g) ?? []),
);
for (const { id, title, folder } of LAB_NAMES) {
  const root = `src/engine/${id === 'mac' ? 'mac' : id === 'preamble' ? 'wifi' : folder}`;
  const files = readdirSync(root, { recursive: true, encoding: 'utf8' }).filter(
    (file) => /(?<!test)\.ts$/.test(file) && !/^labs\/(?!preamble)/.test(file),
  );
  for (const file of files.sort())
    for (const [, number, text] of readFileSync(`${root}/${file}`, 'utf8').matchAll(
      /\bmotion\((\d+)\)(?:,\s*['"`]([A-Z].{20,}?)['"`][,)])?/g,
    )) {
      if (known.size === known.add(number).size) continue;
      const detail = text?.includes('${') ? undefined : text;
      entries.push({
        kind: 'shown',
        label: `Motion #${number}`,
        detail,
        source: `802.11bn Motion #${number}`,
        status: 'draft',
        within: title,
        target: { lab: id },
      });
    }
}
writeFileSync(
  'src/engine/reference/observed.json',
  `[\n${entries.map((entry) => JSON.stringify(entry)).join(',\n')}\n]\n`,
);
await vite.close();
