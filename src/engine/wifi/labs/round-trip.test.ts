import { describe, expect, test } from 'vitest';
import { validVector } from '../../../testing/vectors';
import { hexOfOctets } from '../../bits/bits';
import { indices } from '../../core/collections';
import { finish } from '../../core/work';
import { seededRandom } from '../../dsp/random';
import { recordingOf } from '../../files/iq/recording';
import { planPpdu, type Plan } from '../ppdu/plan';
import { triggerOf } from '../ppdu/trigger';
import { formatOf, hasSig, isCoSr, isHe } from '../ppdu/vector';
import type { PpduData } from '../rx/data';
import { DataCodec } from '../spec/data/codec';
import { bytesOfWord } from '../spec/frames/build';
import { ruName } from '../spec/mru';
import { randomPayload } from '../tx/frames';
import { transmitAll } from '../tx/transmit';
import { overTheAir } from './air';
import { listen } from './listen';

const KINDS = ['su', 'mu-mimo', 'ofdma', 'tb', 'elr', 'non-ht', 'he-su', 'he-er-su'] as const;
const RUNS = Number(process.env.VECTORS ?? 10);

/** What the air carries of a vector. Users are in no fixed order. */
function onAir(plan: Plan) {
  const { vector, users, data, extensionNs, fields, channels } = plan;
  const { ppdu, bandwidth, bssColor, txop } = vector;
  const heard = isCoSr(vector) ? users.slice(0, 1) : users;
  return {
    ...{ format: formatOf(vector), ppdu, data, extensionNs, fields },
    ...(ppdu === 'non-ht'
      ? { rateMbps: vector.rateMbps, copies: channels.length }
      : { bandwidth, channels, bssColor, txop }),
    ...(hasSig(vector) && {
      coordination: vector.coordination,
      sigMcs: vector.sigMcs,
      hasIm: vector.interferenceMitigation,
    }),
    users: heard
      .map(({ user, ru, load, firstStream }) =>
        JSON.stringify([
          ppdu === 'non-ht' || isHe(vector) ? [] : [user.staId, ruName(ru), ru.dru],
          [load.mcs, load.streamBits, firstStream, data && new DataCodec(load, data).codewordBits],
        ]),
      )
      .sort(),
  };
}

describe.each(KINDS)('a random valid %s PPDU', (kind) => {
  test.each(indices(RUNS))('%i comes back with its vector and every PSDU', (seed) => {
    const vector = validVector(seed, kind);
    const plan = planPpdu(vector);
    const random = seededRandom(seed);
    const payloads = plan.users.map((user) => randomPayload(plan, user, random));
    const rateMhz = vector.bandwidth * (vector.bandwidth > 80 && seed % 2 ? 1 : 2);
    const chains = finish(transmitAll(plan, { rateMhz, payloads, otherApDb: -70 }));
    expect(chains.map(({ re }) => (1000 * re.length) / rateMhz)).toEqual(chains.map(() => plan.txtimeNs));

    const air = {
      seed,
      band: 6,
      snrDb: 58,
      // The signs of a 1x LTF above 20 MHz are learnt from the samples, which a fade can defeat.
      delaySpreadNs: seed % 3 || (plan.giLtf.size === 1 && vector.bandwidth > 20) ? 0 : 15,
      // A band that fills its sample rate cannot be resampled at its edges.
      offsetPpm: rateMhz > vector.bandwidth ? 40 * random() - 20 : 0,
    } as const;
    const sent = { chains, rateMhz, bandwidth: vector.bandwidth, channels: plan.channels.length };
    const { antennas } = finish(
      overTheAir(sent, air, { antennas: Math.min(8, chains.length + (air.delaySpreadNs && 2)) }),
    );
    const trigger = kind === 'tb' ? bytesOfWord(triggerOf(plan).trigger) : undefined;
    const all = finish(listen(recordingOf('', antennas, 1e6 * rateMhz), plan.preambleNs, trigger));
    expect(all.map(({ problem }) => problem)).toEqual([undefined]);
    const { plan: heard, users } = all[0].data as PpduData;
    expect(onAir(heard)).toEqual(onAir(plan));
    const wanted = (isCoSr(vector) ? payloads.slice(0, 1) : payloads).map(({ psdu }) => hexOfOctets(psdu));
    expect(users.map(({ reception }) => reception && hexOfOctets(reception.psdu)).sort()).toEqual(
      wanted.sort(),
    );
    expect(users.every(({ reception }) => reception?.isWhole)).toBe(true);
  });
});
