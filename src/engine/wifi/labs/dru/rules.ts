import { indices } from '../../../core/collections';
import { error, warning, type Finding, type Fix } from '../../../core/finding';
import type { Source } from '../../../core/source';
import { count, listed } from '../../../core/words';
import { channelCount, subblockCount, subblockOf } from '../../spec/band';
import {
  channelsOf,
  modesOf,
  primaryChannel,
  sameBlock,
  subblockPattern,
  type Mode,
} from '../../spec/dru/modes';
import { druSizes } from '../../spec/dru/plan';
import { MRU_SIZE, regularSizes, sizeName } from '../../spec/ru';
import { ASSUMED, BE_BASE, BN, motion, REGULAR_PLAN, TONE_PLAN_MOTIONS } from '../../spec/sources';
import { OFDMA_PATTERNS } from '../../spec/u-sig/puncturing';
import type { DruConfig, User } from './params';
import { blocksFor, unitName, unitsFor, type Placed } from './place';
import { layoutsOf, moveToLayout } from './seating';

const PUNCTURING = BE_BASE.at('preamble puncturing');
const MAX_STREAMS = { dru: 2, rru: 4 };
const MIN_HYBRID_RRU = 242;

const planSource = ({ type, dbw }: User) => (type === 'dru' ? motion(TONE_PLAN_MOTIONS[dbw]) : REGULAR_PLAN);
const isDru = ({ user }: Placed) => user.type === 'dru';
const nameOf = (position: number) => `user ${position + 1}`;

/** An error about one user, whose fix removes that user unless another is given. */
function userError(config: DruConfig, position: number, message: string, source: Source, fix?: Fix): Finding {
  const removal = {
    label: `Remove ${nameOf(position)}`,
    patch: { users: config.users.toSpliced(position, 1) },
  };
  return error(`users.${position}`, `User ${position + 1}: ${message}.`, source, fix ?? removal);
}

function* bandRules(config: DruConfig): Generator<Finding> {
  const { bandwidth, punctured, primary } = config;
  const last = channelCount(bandwidth) - 1;
  const keeping = (label: string, keep: (channel: number) => boolean) => ({
    label,
    patch: { punctured: punctured.filter(keep) },
  });
  const outside = punctured.find((channel) => channel > last);
  if (bandwidth < 80 && punctured.length) {
    yield error(
      'punctured',
      `A ${bandwidth} MHz PPDU cannot be punctured.`,
      PUNCTURING,
      keeping('Puncture nothing', () => false),
    );
    return;
  }
  if (outside !== undefined) {
    const message = `Channel ${outside} is punctured, but ${bandwidth} MHz has channels 0 to ${last}.`;
    yield error(
      'punctured',
      message,
      PUNCTURING,
      keeping('Drop it', (channel) => channel <= last),
    );
  }
  for (const subblock of indices(subblockCount(bandwidth))) {
    const pattern = subblockPattern(config, subblock);
    if (pattern === '0000' || OFDMA_PATTERNS.includes(pattern)) continue;
    yield warning(
      'punctured',
      `Subblock ${subblock} is punctured as ${pattern}, which a U-SIG cannot signal.`,
      ASSUMED.ofdmaPatterns,
    );
  }
  const channel = primaryChannel(config);
  if (primary !== null && primary > last) {
    const message = `The primary channel is ${primary}, but ${bandwidth} MHz ends at channel ${last}.`;
    yield error('primary', message, PUNCTURING, {
      label: 'Use the lowest channel',
      patch: { primary: null },
    });
  } else if (punctured.includes(channel)) {
    const fix = keeping(`Restore channel ${channel}`, (other) => other !== channel);
    yield error(
      'punctured',
      `Channel ${channel} is the primary channel, which cannot be punctured.`,
      PUNCTURING,
      fix,
    );
  }
}

function* formatRules({ users, ppdu, ltf }: DruConfig): Generator<Finding> {
  if (!users.some((user) => user.type === 'dru')) return;
  if (ppdu !== 'tb') {
    yield error('ppdu', 'DRUs are for trigger-based PPDUs only.', motion(1), {
      label: 'Use a TB PPDU',
      patch: { ppdu: 'tb' },
    });
  }
  if (ltf !== 4)
    yield error('ltf', `DRUs use the 4x LTF, not ${ltf}x.`, motion(69), {
      label: 'Use 4x',
      patch: { ltf: 4 },
    });
}

/** Why a user has no place in the PPDU. */
function whyUnplaced(config: DruConfig, user: User): [string, Source] {
  const { bandwidth } = config;
  const distributed = user.type === 'dru';
  const where = distributed ? `DBW ${user.dbw}` : `${Math.min(bandwidth, 80)} MHz`;
  const blocks = blocksFor(bandwidth, user);
  if (!blocks) return [`${where} is wider than this ${bandwidth} MHz PPDU`, modesOf(config, 0).source];
  const units = unitsFor(bandwidth, user, user.size);
  if (!units.length) {
    const sizes = (distributed ? druSizes(user.dbw) : regularSizes(Math.min(bandwidth, 80))).map(sizeName);
    const source = distributed ? motion(user.dbw === 60 ? 296 : 65) : REGULAR_PLAN;
    return [`${where} has RUs of ${listed(sizes)} tones, not ${sizeName(user.size)}`, source];
  }
  if (user.block >= blocks) {
    const message = `there is no block ${user.block}; ${bandwidth} MHz has ${count(blocks, 'block')} of ${where}, from 0`;
    return [message, distributed ? motion(60) : REGULAR_PLAN];
  }
  return [
    `${where} has no ${unitName(user)}; its ${units.length} run from 1 to ${units.at(-1)?.index}`,
    planSource(user),
  ];
}

/** One finding for each block that does not belong, at its first user. */
function* modeRules(config: DruConfig, subblock: number, placed: Placed[]): Generator<Finding> {
  const { modes, rule, source } = modesOf(config, subblock);
  const firsts = placed
    .filter(isDru)
    .filter(({ user }, i, all) => all.findIndex((other) => sameBlock(other.user, user)) === i);
  const reachesTop = firsts.some(({ user }) => channelsOf(user).includes(4 * subblock + 3));
  let possible = modes;
  for (const { user, position } of firsts) {
    const has = (mode: Mode) => mode.blocks.some((block) => sameBlock(block, user));
    if (possible.some(has)) {
      possible = possible.filter(has);
      continue;
    }
    const layout = layoutsOf(config, subblock)[modes.indexOf(possible[0])];
    const users = layout && moveToLayout(config, subblock, layout);
    const fix =
      users?.length === config.users.length
        ? { label: `Move the users to ${layout.name}`, patch: { users } }
        : undefined;
    const hole = channelsOf(user).find((channel) => config.punctured.includes(channel));
    const what = `DBW ${user.dbw} in block ${user.block}`;
    if (hole !== undefined) {
      yield userError(
        config,
        position,
        `${what} spreads over punctured channel ${hole}. ${rule}`,
        user.dbw === 60 ? motion(64) : source,
        fix,
      );
    } else if (
      reachesTop &&
      modes.length &&
      (user.dbw === 60 || possible.every((mode) => mode.name === '60'))
    ) {
      yield userError(
        config,
        position,
        'beside DBW 60, the highest 20 MHz of the subblock stays unallocated',
        motion(64),
        fix,
      );
    } else {
      const problem = modes.some(has)
        ? "cannot be combined with the other users' DBWs"
        : 'is not allowed here';
      yield userError(config, position, `${what} ${problem}. ${rule}`, source, fix);
    }
  }
}

function* regularRules(config: DruConfig, placed: Placed[]): Generator<Finding> {
  const distributed = placed.filter(isDru);
  for (const { user, position, subblock, channels } of placed.filter((p) => !isDru(p))) {
    const hole = channels.find((channel) => config.punctured.includes(channel));
    if (distributed.some((other) => other.subblock === subblock)) {
      const message =
        config.bandwidth > 80
          ? 'an 80 MHz subblock holds either DRUs or regular RUs'
          : 'DRUs and regular RUs mix only above 80 MHz';
      yield userError(config, position, message, motion(66));
    } else if (distributed.length && user.size < MIN_HYBRID_RRU) {
      yield userError(
        config,
        position,
        `beside DRUs, a regular RU has at least ${MIN_HYBRID_RRU} tones, not ${user.size}`,
        motion(63),
      );
    } else if (hole !== undefined) {
      yield userError(config, position, `${unitName(user)} lies in punctured channel ${hole}`, PUNCTURING);
    }
  }
}

/** At 320 MHz the motion names only RUs wider than one subblock, which this lab does not offer. */
function mayCarryMuMimo({ bandwidth, punctured }: DruConfig, { user, subblock, channels }: Placed): boolean {
  const sent = indices(channelCount(bandwidth)).filter(
    (channel) => subblockOf(channel) === subblock && !punctured.includes(channel),
  );
  const leastSize = bandwidth === 160 ? MRU_SIZE : MIN_HYBRID_RRU;
  return bandwidth < 320 && user.size >= leastSize && sent.every((channel) => channels.includes(channel));
}

/** Tones that two users of one block share. Users of different blocks that meet break a mode or the hybrid rule. */
function* overlapRules(config: DruConfig, placed: Placed[]): Generator<Finding> {
  const owners = new Map<string, Placed>();
  for (const current of placed) {
    const { user, position, tones, unit } = current;
    const keyOf = (tone: number) => `${isDru(current) ? user.dbw : ''}/${tone}`;
    const other = owners.get(keyOf(tones.find((tone) => owners.has(keyOf(tone))) ?? NaN));
    if (!other) {
      for (const tone of tones) owners.set(keyOf(tone), current);
    } else if (other.unit !== unit) {
      yield userError(
        config,
        position,
        `${unitName(user)} shares tones with the ${unitName(other.user)} of ${nameOf(other.position)}`,
        planSource(user),
      );
    } else if (isDru(current)) {
      yield userError(
        config,
        position,
        `${nameOf(other.position)} has the same DRU, and a DRU cannot carry MU-MIMO`,
        motion(37),
      );
    } else if (!mayCarryMuMimo(config, current)) {
      const message = `${nameOf(other.position)} has the same RU. MU-MIMO takes the whole PPDU, or a whole 80 MHz of 160`;
      yield userError(config, position, message, motion(196));
    }
  }
}

/** `all` has an entry for each user, undefined where the user has no place. */
export function* allocationRules(config: DruConfig, all: (Placed | undefined)[]): Generator<Finding> {
  yield* bandRules(config);
  yield* formatRules(config);
  for (const [position, user] of config.users.entries()) {
    if (!all[position]) yield userError(config, position, ...whyUnplaced(config, user));
    const most = MAX_STREAMS[user.type];
    if (user.streams > most) {
      const fix = { label: `Use ${most} streams`, patch: { [`users.${position}.streams`]: most } };
      const [kind, source] = user.type === 'dru' ? ['DRU', motion(38)] : ['regular RU', BN.at('Figure 4-2')];
      yield userError(
        config,
        position,
        `a user of a ${kind} has at most ${most} streams, not ${user.streams}`,
        source,
        fix,
      );
    }
  }
  const placed = all.filter((entry) => entry !== undefined);
  for (const subblock of indices(subblockCount(config.bandwidth))) {
    yield* modeRules(
      config,
      subblock,
      placed.filter((entry) => entry.subblock === subblock),
    );
  }
  yield* regularRules(config, placed);
  yield* overlapRules(config, placed);
}
