import { indices } from '../../../core/collections';
import { error, type Finding } from '../../../core/finding';
import { count, listed } from '../../../core/words';
import { CHANNELS_PER_SUBBLOCK, subblockCount, subblockOf } from '../../spec/band';
import {
  blockCount,
  channelsOf,
  firstChannelOf,
  modesOf,
  sameBlock,
  type Block,
  type Channels,
  type Mode,
} from '../../spec/dru/modes';
import { drus, druSizes } from '../../spec/dru/plan';
import type { Dbw } from '../../spec/dru/tables';
import { motion, TONE_PLAN_MOTIONS } from '../../spec/sources';
import { ALL_GI_LTF, giLtfName } from '../../spec/timing';
import { OFDMA_PATTERNS } from '../../spec/u-sig/puncturing';
import { asksForDru, DRU_GI_LTF } from '../outline';
import type { Seated } from '../seating';
import { hasRus, type TxUser, type TxVector } from '../vector';
import { ifSent, setting, type Case, type Objection } from './case';

/** Where DRUs may be at all. */
export function* druFormatRules(of: Case): Generator<Finding> {
  const { vector, knows, knowsOf } = of;
  if (!hasRus(vector) || !vector.users.some((user, n) => knowsOf(n, 'dbw') && asksForDru(user))) return;
  if (vector.ppdu !== 'tb')
    yield error(
      'ppdu',
      'DRUs are for trigger-based PPDUs only.',
      motion(1),
      setting('Use a TB PPDU', { ppdu: 'tb' }),
    );
  else if (vector.phy === 'EHT')
    yield error('phy', 'EHT has no DRUs.', motion(3), setting('Use UHR', { phy: 'UHR' }));
  if (vector.ppdu === 'tb' && knows('giLtf') && vector.giLtf !== DRU_GI_LTF)
    yield error(
      'giLtf',
      `DRUs use the 4x LTF and a 3.2 µs GI${ifSent(of, ', and are sent so')}; this is the ${giLtfName(ALL_GI_LTF[vector.giLtf])}.`,
      motion(69),
      setting('Use 4x and 3.2 µs', { giLtf: DRU_GI_LTF }),
    );
}

/** Why a PPDU has no such DRU. */
export function whyNoDru(vector: TxVector, { size, index, block }: TxUser, dbw: Dbw): Objection {
  const { bandwidth } = vector;
  const blocks = blockCount(bandwidth, dbw);
  const units = drus(dbw, Number(size)).length;
  if (!blocks) return [`DBW ${dbw} is wider than this ${bandwidth} MHz PPDU`, modesOf(vector, 0).source];
  if (!units)
    return [
      `DBW ${dbw} has RUs of ${listed(druSizes(dbw))} tones, not ${size}`,
      motion(dbw === 60 ? 296 : 65),
    ];
  if (block >= blocks)
    return [
      `there is no block ${block}; ${bandwidth} MHz has ${count(blocks, 'block')} of DBW ${dbw}, from 0`,
      motion(60),
    ];
  return [
    `DBW ${dbw} has no ${size}-tone DRU ${index}; its ${units} run from 1 to ${units}`,
    motion(TONE_PLAN_MOTIONS[dbw]),
  ];
}

/** Of what is unknown, any value may be the true one, and so may any of its modes. */
function possibleModes({ vector, knows }: Case, subblock: number): ReturnType<typeof modesOf> {
  const first = subblock * CHANNELS_PER_SUBBLOCK;
  const holesOf = (pattern: string) =>
    [...pattern].flatMap((isSent, n) => (isSent === '0' ? [first + n] : []));
  // With no primary given, it is the lowest channel that is not punctured, which may be any.
  const primary =
    knows('primary') && (vector.primary !== null || knows('punctured')) ? vector.primary : first;
  const readings = (knows('punctured') ? [vector.punctured] : OFDMA_PATTERNS.map(holesOf)).map(
    (punctured): Channels => ({ bandwidth: vector.bandwidth, punctured, primary }),
  );
  const all = readings.map((channels) => modesOf(channels, subblock));
  return { ...all[0], modes: all.flatMap(({ modes }) => modes) };
}

/** The first user of a block that fits no mode, and a mode that holds the blocks before it. */
export interface Stray {
  position: number;
  subblock: number;
  objection: Objection;
  mode?: Mode;
}

function* straysIn(of: Case, subblock: number, placed: Seated[]): Generator<Stray> {
  const firsts = placed
    .flatMap(({ ru: { dru }, position }) =>
      dru && subblockOf(firstChannelOf(dru)) === subblock ? [{ dru, position }] : [],
    )
    .filter(({ dru }, n, all) => all.findIndex((other) => sameBlock(other.dru, dru)) === n);
  if (!firsts.length) return;
  const { modes, rule, source } = possibleModes(of, subblock);
  const reachesTop = firsts.some(({ dru }) =>
    channelsOf(dru).includes(CHANNELS_PER_SUBBLOCK * (subblock + 1) - 1),
  );
  const holds = (dru: Block) => (mode: Mode) => mode.blocks.some((block) => sameBlock(block, dru));
  let possible = modes;

  function objectionTo(dru: Block): Objection {
    const what = `DBW ${dru.dbw} in block ${dru.block}`;
    const hole = channelsOf(dru).find((channel) => of.vector.punctured.includes(channel));
    if (hole !== undefined)
      return [
        `${what} spreads over punctured channel ${hole}. ${rule}`,
        dru.dbw === 60 ? motion(64) : source,
      ];
    if (reachesTop && modes.length && (dru.dbw === 60 || possible.every(({ name }) => name === '60')))
      return ['beside DBW 60, the highest 20 MHz of the subblock stays unallocated', motion(64)];
    const problem = modes.some(holds(dru))
      ? "cannot be combined with the other users' DBWs"
      : 'is not allowed here';
    return [`${what} ${problem}. ${rule}`, source];
  }

  for (const { dru, position } of firsts) {
    if (possible.some(holds(dru))) possible = possible.filter(holds(dru));
    else yield { position, subblock, objection: objectionTo(dru), mode: possible.at(0) };
  }
}

/** `placed` are the users whose RU exists. */
export const straysOf = (of: Case, placed: Seated[]) =>
  indices(subblockCount(of.vector.bandwidth)).flatMap((subblock) => [...straysIn(of, subblock, placed)]);
