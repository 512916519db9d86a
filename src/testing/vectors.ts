import { indices } from '../engine/core/collections';
import { seededRandom, type Random } from '../engine/dsp/random';
import { planPpdu } from '../engine/wifi/ppdu/plan';
import { brokenRules } from '../engine/wifi/ppdu/rules';
import {
  hasRus,
  isCoBf,
  isCoSr,
  isHe,
  txUser,
  txVector,
  type PpduKind,
  type TxUser,
  type TxVector,
} from '../engine/wifi/ppdu/vector';
import { subblockCount, subblockOf } from '../engine/wifi/spec/band';
import { modesOf } from '../engine/wifi/spec/dru/modes';
import { druAt, drus, druSizes } from '../engine/wifi/spec/dru/plan';
import { LAST_EHT_MCS, MCS, MCS_LIST } from '../engine/wifi/spec/mcs';
import { overlap, rusOf, type Ru } from '../engine/wifi/spec/mru';
import { NON_HT_RATES } from '../engine/wifi/spec/non-ht';
import { isLarge, RU_SIZES, type RuSize } from '../engine/wifi/spec/ru-sizes';
import { SIG_MCS } from '../engine/wifi/spec/u-sig/fields';
import { nonOfdmaPatterns } from '../engine/wifi/spec/u-sig/puncturing';

const pick = <T>(random: Random, options: readonly T[]) => options[Math.floor(random() * options.length)];

/** RUs that do not overlap, from those that are offered. */
function someOf(random: Random, offered: Ru[], most: number): Ru[] {
  const chosen: Ru[] = [];
  for (let tries = 0; offered.length && tries < 3 * most && chosen.length < most; tries++) {
    const size = pick(random, [...new Set(offered.map((ru) => ru.size))]);
    const ru = pick(
      random,
      offered.filter((one) => one.size === size),
    );
    if (!chosen.some((other) => overlap(ru, other))) chosen.push(ru);
  }
  return chosen;
}

function drusIn(random: Random, vector: TxVector, subblock: number): Ru[] {
  const { blocks = [] } = pick(random, modesOf(vector, subblock).modes) ?? {};
  return blocks.flatMap(({ dbw, block }) =>
    druSizes(dbw).flatMap((size) =>
      drus(dbw, size).flatMap(
        ({ index }) => druAt(vector.bandwidth, dbw, block, String(size) as RuSize, index) ?? [],
      ),
    ),
  );
}

function placesIn(random: Random, vector: TxVector): Partial<TxUser>[] {
  const { ppdu, bandwidth, punctured, phy } = vector;
  if (isCoBf(vector) || isCoSr(vector)) return [{ bss: 1 }, { bss: 2 }];
  if (ppdu === 'mu-mimo') return indices(pick(random, [2, 2, 3, 4, 8])).map(() => ({}));
  if (ppdu === 'he-er-su') return [pick(random, [{}, { size: '106', index: 2 }] as const)];
  if (!hasRus(vector)) return [{}];
  const distributed = indices(subblockCount(bandwidth)).filter(
    () => ppdu === 'tb' && phy === 'UHR' && random() < 0.5,
  );
  const regular = RU_SIZES.flatMap((size) => rusOf(bandwidth, size)).filter(
    ({ channels, size }) =>
      channels.every(
        (channel) => !punctured.includes(channel) && !distributed.includes(subblockOf(channel)),
      ) &&
      (!distributed.length || isLarge(size)),
  );
  const rus = [
    ...someOf(random, regular, 3),
    ...distributed.flatMap((subblock) => someOf(random, drusIn(random, vector, subblock), 2)),
  ];
  return rus.flatMap(({ size, index, dru }) =>
    indices(!dru && isLarge(size) && random() < 0.2 ? 2 : 1).map(() => ({
      size,
      index,
      dbw: dru?.dbw ?? null,
      block: dru?.block ?? 0,
    })),
  );
}

function candidate(random: Random, ppdu: PpduKind): TxVector {
  const [isOlder, isNarrow] = [isHe({ ppdu }), ppdu === 'elr' || ppdu === 'he-er-su'];
  const bandwidth = isNarrow ? 20 : pick(random, [20, 20, 40, 80, 80, 160, isOlder ? 40 : 320] as const);
  const pattern = !isOlder && random() < 0.4 ? pick(random, nonOfdmaPatterns(bandwidth)) : [];
  const coordination =
    random() < 0.3 ? ({ su: 'co-sr', 'mu-mimo': 'co-bf' } as const)[ppdu as 'su'] : undefined;
  const shape = txVector({
    ...{ ppdu, bandwidth },
    phy: coordination ? 'UHR' : pick(random, ['EHT', 'UHR'] as const),
    punctured: pattern.flatMap((isSent, channel) => (isSent ? [] : [channel])),
    uplink: ppdu === 'tb' || ppdu === 'elr',
    bssColor: 1 + Math.floor(random() * 60),
    bssColor2: 63,
    txop: Math.floor(random() * 128),
    rateMbps: pick(random, NON_HT_RATES),
    giLtf: pick(random, ppdu === 'tb' ? [1, 3, 3] : isOlder ? [0, 1, 3, 4] : [0, 1, 2, 3]),
    ...(coordination
      ? { coordination, nominalPaddingUs: 20 }
      : {
          sigMcs: pick(random, SIG_MCS),
          extraSigSymbols: pick(random, [0, 0, 3]),
          nominalPaddingUs: pick(random, isOlder ? [0, 8, 16] : [0, 8, 16, 20]),
        }),
  });
  shape.interferenceMitigation =
    shape.phy === 'UHR' && !coordination && ['su', 'mu-mimo'].includes(ppdu) && random() < 0.3;
  const places = placesIn(random, shape);
  const users = places.map((place, n) => {
    const mcs = pick(
      random,
      isNarrow
        ? [0, 1]
        : isOlder
          ? indices(12)
          : MCS_LIST.map(({ index }) => index).filter(
              (index) => shape.phy === 'UHR' || index <= LAST_EHT_MCS,
            ),
    );
    const streams =
      isNarrow || ppdu === 'non-ht' || MCS[mcs].isDcm || (n && !hasRus(shape))
        ? 1
        : pick(random, places.length > 1 ? [1, 1, 2] : [1, 1, 2, 3, 4, 6, 8]);
    const coding =
      ppdu === 'non-ht'
        ? 'bcc'
        : pick(random, [
            'bcc',
            'ldpc',
            'ldpc',
            shape.phy === 'UHR' && !isOlder && !isNarrow ? '2xldpc' : 'ldpc',
          ] as const);
    return txUser({
      ...{ ...place, staId: n + 1, mcs, streams, coding },
      dcm: isOlder && [0, 1, 3, 4].includes(mcs) && streams < 3 && random() < 0.5,
      ueqmPattern:
        streams > 1 && !isOlder && shape.phy === 'UHR' && random() < 0.3 ? pick(random, [0, 1]) : null,
      payloadOctets: 40 + Math.floor(random() * (mcs < 3 || mcs > 13 || places.length > 1 ? 150 : 3000)),
    });
  });
  return { ...shape, users };
}

/** A random PPDU of this kind, with a payload, that breaks no rule. */
export function validVector(seed: number, ppdu: PpduKind): TxVector {
  for (const random = seededRandom(seed); ;) {
    const vector = candidate(random, ppdu);
    const plan = planPpdu(vector);
    const isSent =
      plan.users.length === vector.users.length &&
      plan.users.every(({ user, load }) => user.coding === load.coding);
    if (
      isSent &&
      vector.users.length &&
      brokenRules(vector, plan).every(({ severity }) => severity === 'info')
    )
      return vector;
  }
}
