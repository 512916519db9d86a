// Writes src/engine/mac/core/error-curves.json: the packet error rates that the `link` lab measures in AWGN, at 20 MHz
// with one stream. The MAC's reception follows them. It takes about ten minutes.
import { readFileSync, writeFileSync } from 'node:fs';
import { format } from 'oxfmt';
import { createServer } from 'vite';

const FILE = 'src/engine/mac/core/error-curves.json';
const SEED = 1;
const upTo = (/** @type {number} */ last) => Array.from({ length: last + 1 }, (_, n) => n);

/** BCC stands for non-HT frames, which are short. Its packets cost less, and its waterfall is wider. */
const FAMILIES = [
  { coding: 'ldpc', octets: 1500, stepDb: 0.25, maxPackets: 3000, mcss: [...upTo(13), 17, 19, 20, 23] },
  { coding: 'bcc', octets: 100, stepDb: 0.5, maxPackets: 5000, mcss: upTo(7) },
];
const SEARCHED_DB = [-8, 56];
const MAX_ERRORS = 160;
const LOWEST_RATE = 0.004;
/** A point with fewer packets lost, or fewer received, says too little. */
const FEWEST = 3;

const vite = await createServer({
  configFile: false,
  server: { middlewareMode: true, ws: false },
  optimizeDeps: { noDiscovery: true },
});
const { run } = await vite.ssrLoadModule('/src/engine/public.ts');

/**
 * @param {(typeof FAMILIES)[number]} family
 * @param {number} mcs
 */
async function waterfall({ coding, octets, stepDb, maxPackets }, mcs) {
  /** @type {(db: number, limits?: object) => Promise<{packets: number, packetErrors: number, per: number}>} */
  const at = async (db, limits = { maxErrors: MAX_ERRORS, maxPackets }) => {
    const config = { curves: [{ mcs, coding }], snrDb: [db], payloadOctets: octets, seed: SEED, ...limits };
    return (await run('link', config)).result.curves[0].points[0];
  };
  // Halving with few packets finds the middle of the waterfall, and the walk goes both ways from there.
  let [middle, high] = SEARCHED_DB;
  while (high - middle > stepDb) {
    const db = (middle + high) / 2;
    if ((await at(db, { maxErrors: 8, maxPackets: 8 })).per > 0.5) middle = db;
    else high = db;
  }
  const rates = [];
  let firstDb = middle + stepDb;
  for (;;) {
    const { packets, packetErrors, per } = await at(firstDb - stepDb);
    if (packets - packetErrors < FEWEST) break;
    rates.unshift(per);
    firstDb -= stepDb;
  }
  for (let db = middle + stepDb; (rates.at(-1) ?? 1) > LOWEST_RATE; db += stepDb) {
    const { packetErrors, per } = await at(db);
    if (packetErrors < FEWEST) break;
    rates.push(per);
  }
  const rounded = rates.map((rate) => Number(rate.toPrecision(3)));
  if (rounded.length < 3 || rounded.some((rate, n) => rate >= (rounded[n - 1] ?? 1)))
    throw new Error(`MCS ${mcs} with ${coding} has no falling curve: ${rounded.join(', ')}.`);
  console.log(`${coding} MCS ${mcs}, from ${firstDb} dB: ${rounded.join(', ')}`);
  return { mcs, firstDb, rates: rounded };
}

/** @type {Record<string, object>} */
const tables = {};
for (const family of FAMILIES) {
  const curves = [];
  for (const mcs of family.mcss) curves.push(await waterfall(family, mcs));
  tables[family.coding] = { octets: family.octets, stepDb: family.stepDb, curves };
}
const style = JSON.parse(readFileSync('.prettierrc.json', 'utf8'));
writeFileSync(FILE, (await format(FILE, JSON.stringify(tables), style)).code);
await vite.close();
