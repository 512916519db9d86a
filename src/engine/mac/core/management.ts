import type { Process } from '../../core/processes';
import type { Ppdu } from './air';
import { inTxop, sendControl, SOLICITED } from './control';
import { curveOfRate } from './phy';
import { CTS_US, nonHtUs } from './ppdus';
import type { Radio } from './radio';
import { asNonHt, type Says, type Why } from './trace';
import { SIFS_US, TIMEOUT_US, VO } from './units';
import type { World } from './world';

const MANAGEMENT_MBPS = 6;
export const MANAGEMENT_OCTETS = 80;
const managementUs = (says?: Says) => nonHtUs(Number(says?.octets ?? MANAGEMENT_OCTETS), MANAGEMENT_MBPS);
const MANAGEMENT_TRIES = 8;

/** It has the `octets` that it says, or else 80. */
function sendManagement(
  world: World,
  from: Radio,
  to: Radio[],
  name: string,
  reason: Why,
  says?: Says,
): Ppdu {
  const navUs = to.length ? SIFS_US + CTS_US : 0;
  const frame = {
    name,
    kind: 'management' as const,
    to,
    channels: 1 << from.channel,
    durationUs: managementUs(says),
    navUs,
    curve: curveOfRate(MANAGEMENT_MBPS),
    octets: MANAGEMENT_OCTETS,
    hasSig: false,
    why: reason,
    says,
    sent: asNonHt(MANAGEMENT_MBPS),
  };
  return world.air.send(from, frame);
}

/** A management frame, retried until it is acknowledged. It returns whether it was. */
export function* tell(
  world: World,
  from: Radio,
  to: Radio,
  name: string,
  reason: Why,
  says?: Says,
): Process<boolean> {
  function* attempt(): Process<boolean> {
    const frame = sendManagement(world, from, [to], name, reason, says);
    yield frame.end;
    const isRead = world.air.reached(frame, to);
    yield frame.end + (isRead ? SIFS_US : TIMEOUT_US);
    if (!isRead) return false;
    const ack = sendControl(
      world,
      { radio: to, channels: frame.channels },
      { name: 'Ack', to: [from], durationUs: CTS_US, why: SOLICITED },
    );
    yield ack.end;
    return world.air.reached(ack, from);
  }
  for (let tries = 0; tries < MANAGEMENT_TRIES; tries++)
    if (yield* inTxop(from, VO, to, managementUs(says) + SIFS_US + CTS_US, attempt)) return true;
  return false;
}

export type Line = [name: string, reason: Why, says?: Says];

/** Management frames from the two in turn. It stops at the first that does not get through. */
export function* converse(world: World, first: Radio, second: Radio, ...lines: Line[]): Process<boolean> {
  for (const [n, line] of lines.entries())
    if (!(yield* tell(world, n % 2 ? second : first, n % 2 ? first : second, ...line))) return false;
  return true;
}

/** A management frame to all. It returns the radios that read it. */
export function* announce(world: World, from: Radio, ...[name, reason, says]: Line): Process<Radio[]> {
  let readers: Radio[] = [];
  yield* inTxop(from, VO, from, managementUs(says), function* () {
    const frame = sendManagement(world, from, [], name, reason, says);
    yield frame.end;
    readers = frame.strongAt.filter((radio) => world.air.reached(frame, radio));
    return true;
  });
  return readers;
}

/** What each client's first request waits for each client before it, so that they do not all collide. */
const TURN_US = 500;
const [LEAST_RETRY_US, MOST_RETRY_US] = [1000, 64_000];

/** Tries until it succeeds, after random and ever longer waits. */
export function* persist(world: World, attempt: () => Process<boolean>): Process {
  for (let mostUs = LEAST_RETRY_US; !(yield* attempt()); mostUs = Math.min(MOST_RETRY_US, 2 * mostUs))
    yield world.now + Math.ceil(mostUs * (0.5 + world.random() / 2));
}

/** A client's exchange with its AP, until it gets through. */
export function* request(world: World, radio: Radio, ...lines: Line[]): Process {
  yield Math.max(world.now, TURN_US * (radio.device.index - world.aps.length));
  yield* persist(world, () => converse(world, radio, radio.device.ap.radios[0], ...lines));
}
