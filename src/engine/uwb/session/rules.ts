import { sameJson } from '../../core/collections';
import { error, info, warning, type Finding } from '../../core/finding';
import { count, listed } from '../../core/words';
import { expiryMs } from '../ies/sources';
import { packetRules } from '../profile/packet-rules';
import { profileOf, type Profile } from '../profile/profile';
import { autoGapRules, profileRules } from '../profile/rules';
import { HEADER_OCTETS, overrunRules, PARAMETER_OCTETS } from '../profile/size';
import { hasControlFields } from '../profile/window';
import { WINDOW } from '../sources';
import { packetFitRules, stitchingRules } from '../stitching/rules';
import { blockRstu, RSTU_PER_MS } from './control';
import type { Round } from './initiator';
import { isProxy, isReported, params, type SessionConfig } from './lab';
import type { Message } from './network';
import { ASSUMED, INSTANCES, ROUNDS } from './sources';
import { STITCHING_UPDATES, updated } from './updates';

/** The profile that the initiator would like from each update on, with that update's place in the list. */
export function profilesOf(config: SessionConfig) {
  const due = [...config.updates.entries()]
    .filter(([, { measurement }]) => measurement <= config.blocks)
    .sort(([, a], [, b]) => a.measurement - b.measurement);
  const profiles = [{ position: -1, profile: profileOf(config) }];
  for (const [position, change] of due)
    profiles.push({ position, profile: updated(profiles[profiles.length - 1].profile, change) });
  return profiles;
}

function* updateRules({ updates, blocks, stitching, bitmapLength }: SessionConfig): Generator<Finding> {
  for (const [n, change] of updates.entries()) {
    const reset = (key: string) => ({ label: 'Keep it', patch: { [`updates.${n}.${key}`]: null } });
    if (change.measurement > blocks) {
      const message = `The session ends after ${count(blocks, 'measurement')}, so update ${n + 1} is never sent.`;
      const fix = { label: `Measure ${change.measurement} times`, patch: { blocks: change.measurement } };
      yield info(`updates.${n}.measurement`, message, INSTANCES, fix);
    }
    if (change.bitmapLength !== null && change.bitmapLength !== bitmapLength) {
      const message = `The bitmap length is fixed for a session, so the initiator leaves it out of update ${n + 1}.`;
      yield error(`updates.${n}.bitmapLength`, message, WINDOW, reset('bitmapLength'));
    }
    const idle = STITCHING_UPDATES.find((key) => !stitching && change[key] !== null);
    if (idle)
      yield info(
        `updates.${n}.${idle}`,
        `The session does not stitch, so ${idle} of update ${n + 1} has no effect.`,
        ASSUMED.updates,
        reset(idle),
      );
  }
}

/** What the config breaks at setup, and what each update breaks anew. */
export function* configRules(config: SessionConfig): Generator<Finding> {
  const rulesOf = (profile: Profile) => [
    ...(config.scenario === 'mono' ? packetRules(profile) : profileRules(profile)),
    ...stitchingRules(profile),
  ];
  const said = new Set<string>();
  for (const { position, profile } of profilesOf(config)) {
    for (const finding of rulesOf(profile).filter(({ message }) => !said.has(message))) {
      said.add(finding.message);
      if (position < 0) yield finding;
      else {
        const message = `After update ${position + 1}: ${finding.message}`;
        const fix = { label: 'Remove the update', patch: { updates: config.updates.toSpliced(position, 1) } };
        yield { ...finding, path: `updates.${position}`, message, fix };
      }
    }
  }
  if (config.scenario !== 'mono') yield* autoGapRules(config);
  if (config.resultFormat === 'processed' && config.scenario !== 'mono' && !isReported(config)) {
    const message =
      'Only the initiator receives, so no report is sent. The result format is agreed, and no targets are listed.';
    yield info('resultFormat', message, INSTANCES);
  }
  yield* updateRules(config);
}

/** A fix, if the value that it needs is allowed. */
const setting = (key: 'slotsPerRound' | 'slotRstu', value: number, unit: string) =>
  params[key].schema.safeParse(value).success
    ? { label: `Use ${value} ${unit}`, patch: { [key]: value } }
    : undefined;

export function* fitRules(config: SessionConfig, messages: Message[], rounds: Round[]): Generator<Finding> {
  const reports = messages.filter(({ id }) => id.startsWith('report:'));
  const largest = reports.toSorted((a, b) => b.slots - a.slots).at(0);
  if (largest)
    yield* overrunRules({ ...largest, octets: largest.octets - HEADER_OCTETS - PARAMETER_OCTETS }, config);
  const needed = Math.max(0, ...rounds.map(({ slots }) => slots));
  if (needed > config.slotsPerRound) {
    const message = `Control, sensing and reports need ${needed} slots, but a round has ${config.slotsPerRound}.`;
    yield error('slotsPerRound', message, ROUNDS, setting('slotsPerRound', needed, 'slots'));
  }
  if (messages.some(({ phase, slots }) => phase === 'control' && slots > 1)) {
    const fix = setting('slotRstu', Math.max(params.slotRstu.default, 2 * config.slotRstu), 'RSTU');
    yield error('slotRstu', 'The control frame does not fit slot 0, so it is lost.', ROUNDS, fix);
  }
  yield* packetFitRules(Math.max(0, ...messages.map(({ signal }) => signal?.chips ?? 0)), config.slotRstu);
  if (rounds.some(({ block }, n) => n > 0 && block > rounds[n - 1].block + 1)) {
    const message =
      'The frames of one measurement do not fit its block, so the next measurement skips a block.';
    yield warning('roundsPerBlock', message, ASSUMED.slots);
  }
  if (isProxy(config) && blockRstu(config) / RSTU_PER_MS >= expiryMs(config.expiryExponent)) {
    const message = 'A block lasts longer than the expiry time, so the procedure cannot survive it.';
    yield warning('expiryExponent', message, ASSUMED.proxy);
  }
}

export function* lossRules(config: SessionConfig, messages: Message[]): Generator<Finding> {
  const controls = messages.filter(({ phase }) => phase === 'control');
  const missed = controls.find((control, n) => {
    const next = controls.slice(n + 1).find(({ dropped }) => !dropped);
    const isRepeat = controls
      .slice(0, n)
      .some(({ dropped, words }) => !dropped && sameJson(words, control.words));
    return control.dropped && control.words.length && !isRepeat && next && !next.words.length;
  });
  if (missed) {
    const reports = messages.filter(
      ({ id, startRstu }) => id.startsWith('report:') && startRstu > missed.startRstu,
    );
    const isSilent = ({ processed }: Message) => processed !== undefined || !hasControlFields(config);
    const unseen =
      config.updates.some(({ offset }) => offset !== null) && reports.some(isSilent)
        ? ' Without control fields, the initiator cannot tell an old offset from the report.'
        : '';
    const message = `The update of block ${missed.params.block} is lost, so the old parameters stay with ${listed(missed.to, 'and')}.${unseen}`;
    const fix = config.repeatsUpdates
      ? undefined
      : { label: 'Repeat updates', patch: { repeatsUpdates: true } };
    yield warning('repeatsUpdates', message, ASSUMED.updates, fix);
  }
  const unused = config.dropped.filter((id) => !messages.some((message) => message.id === id));
  if (unused.length) {
    const fix = {
      label: 'Forget them',
      patch: { dropped: config.dropped.filter((id) => !unused.includes(id)) },
    };
    const message = `${count(unused.length, 'dropped message')} of the list never came up in this session.`;
    yield info('dropped', message, ASSUMED.losses, fix);
  }
}
