import { octetsOfDump } from '../../../bits/hex-dump';
import { steps } from '../../../core/collections';
import { InputError, isInputError, messageOf, quote } from '../../../core/input-error';
import { utf8Of } from '../../../core/utf8';
import { count } from '../../../core/words';
import { randomStream } from '../../../dsp/random';
import type { PlannedUser } from '../../ppdu/loads';
import { codecOf, type Plan } from '../../ppdu/plan';
import { aMpduOctets, hasGoodFcs, MAX_DELIMITED_OCTETS } from '../../spec/frames/a-mpdu';
import { withFcs } from '../../spec/frames/build';
import { dataFrames, endsOf, msduOf, psduOf, randomPayload, type Ends } from '../../tx/frames';
import type { Payload } from '../../tx/transmit';
import type { PreambleConfig } from './params';
import { user, type User } from './user-params';

// What a user typed or pasted, as octets.

const MSDU_OCTETS = 1500;

/** Octets in hex, with any usual separator. */
export function octetsOfHex(text: string): Uint8Array {
  const groups = text
    .replace(/0x|\\x/gi, ' ')
    .split(/[\s,:\-[\]{}"']+/)
    .filter(Boolean);
  const wrong = groups.find((group) => !/^([\da-f]{2})+$/i.test(group));
  if (wrong) throw new InputError(`${quote(wrong)} is not whole octets in hex`);
  const digits = groups.join('');
  const octets = new Uint8Array(digits.length / 2);
  for (let n = 0; n < octets.length; n++) octets[n] = parseInt(digits.slice(2 * n, 2 * n + 2), 16);
  return octets;
}

function pastedFrames(text: string): Uint8Array[] {
  const frames = (octetsOfDump(text) ?? text.split(/[;\r\n]+/).map(octetsOfHex))
    .filter((frame) => frame.length)
    .map((frame) => (hasGoodFcs(frame) ? frame : withFcs(frame)));
  const long = frames.findIndex((frame) => frame.length > MAX_DELIMITED_OCTETS);
  if (long >= 0)
    throw new InputError(
      `frame ${long + 1} has ${count(frames[long].length, 'octet')}, and a delimiter can announce ${count(MAX_DELIMITED_OCTETS, 'octet')}`,
    );
  return frames;
}

function textFrames(ends: Ends, text: string): Uint8Array[] {
  const octets = utf8Of(text);
  const bodies = steps(0, MSDU_OCTETS, octets.length - 1).map((at) =>
    msduOf(octets.subarray(at, at + MSDU_OCTETS)),
  );
  return dataFrames(ends, bodies);
}

export interface Content {
  /** Before any padding. */
  octets: number;
  frames?: Uint8Array[];
  psdu?: Uint8Array;
  /** Why random frames are sent instead. */
  problem?: string;
}

export function contentOf(config: PreambleConfig, user: User): Content {
  const { payload, content, payloadOctets } = user;
  if (payload === 'random') return { octets: payloadOctets };
  try {
    const psdu = payload === 'psdu' ? (octetsOfDump(content)?.[0] ?? octetsOfHex(content)) : undefined;
    const frames = psdu
      ? []
      : payload === 'text'
        ? textFrames(endsOf(config, user), content)
        : pastedFrames(content);
    const lengths = frames.map(({ length }) => length);
    const octets = psdu?.length ?? (config.ppdu === 'non-ht' ? lengths[0] : aMpduOctets(lengths));
    return octets ? { octets, frames, psdu } : { octets: payloadOctets, problem: 'it is empty' };
  } catch (thrown) {
    if (!isInputError(thrown)) throw thrown;
    return { octets: payloadOctets, problem: messageOf(thrown).replace(/\.$/, '') };
  }
}

/** By the plan's users. */
export const payloadsOf = (config: PreambleConfig, plan: Plan): Payload[] =>
  plan.users.map((user) => payloadOf(config, plan, user));

export function payloadOf(config: PreambleConfig, plan: Plan, planned: PlannedUser): Payload {
  const given = config.users[planned.position] ?? user({});
  const { frames, psdu } = contentOf(config, given);
  const drawn = randomPayload(
    plan,
    planned,
    randomStream(config.seed, planned.position),
    frames ? 0 : undefined,
  );
  const seedBits = codecOf(plan, planned)?.scrambler.seedBits ?? 0;
  const whole = new Uint8Array(psdu ? drawn.psdu.length : 0);
  whole.set(psdu?.subarray(0, whole.length) ?? []);
  return {
    psdu: psdu ? whole : frames ? psduOf(plan, planned, frames) : drawn.psdu,
    seed: given.scramblerSeed % 2 ** seedBits || drawn.seed,
  };
}
