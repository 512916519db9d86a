import { indices, sum } from '../../core/collections';
import { error, info, warning, type Finding } from '../../core/finding';
import { count } from '../../core/words';
import { expiryMs } from '../ies/sbp';
import { CHIP_NS, CHIPS_PER_RSTU, RSTU_NS } from '../units';
import { blockRstu, INITIATOR, REQUESTER, responderName, RSTU_PER_MS } from './control';
import { Initiator, ownSession, slotsNeeded } from './initiator';
import { isProxy, params, type SessionConfig } from './lab';
import { decoded, sensChips } from './messages';
import { Network } from './network';
import { proxySession, relay, requester } from './proxy';
import { responder } from './responder';
import { ASSUMED, ROUNDS } from './sources';

function simulate(config: SessionConfig) {
  const net = new Network(config);
  const initiator = new Initiator(net);
  const received = { reports: 0 };
  const relays = indices(config.scenario === 'relayed' ? config.relays : 0).map((n) => `L${n + 1}`);
  const chain = isProxy(config) ? [REQUESTER, ...relays, INITIATOR] : [INITIATOR];
  const responders = config.responders.slice(0, { mono: 0, bi: 1 }[config.scenario.split('-')[0]]);

  responders.forEach(
    ({ listening, longestBitmap }, n) =>
      listening &&
      net.clock.spawn(responder(net, responderName(n), net.listen(responderName(n)), longestBitmap)),
  );
  relays.forEach((name, n) => net.clock.spawn(relay(net, name, net.listen(name), [chain[n], chain[n + 2]])));
  if (isProxy(config)) {
    const inbox = net.listen(REQUESTER);
    net.clock.spawn(requester(net, inbox, chain[1], received));
    if (config.requesterJoins) net.clock.spawn(responder(net, REQUESTER, inbox, Infinity));
  }
  net.clock.spawn(
    isProxy(config) ? proxySession(net, initiator, chain[chain.length - 2]) : ownSession(net, initiator),
  );
  net.clock.run();

  const titleOf = (id: string) =>
    ({ [INITIATOR]: 'Initiator', [REQUESTER]: 'Requester' })[id] ??
    `${id[0] === 'L' ? 'Relay' : 'Responder'} ${id.slice(1)}`;
  const devices = [...chain, ...responders.map((_, n) => responderName(n))].map((id) => ({
    id,
    title: titleOf(id),
  }));
  return { net, rounds: initiator.rounds, received, devices, titleOf };
}

/** A fix, if the value that it needs is allowed. */
const setting = (key: 'reportSlots' | 'slotsPerRound' | 'slotRstu', value: number, label: string) =>
  params[key].schema.safeParse(value).success ? { label, patch: { [key]: value } } : undefined;

function* fitRules(config: SessionConfig, { net, rounds }: ReturnType<typeof simulate>): Generator<Finding> {
  const reports = net.messages.filter(({ id }) => id.startsWith('report:'));
  const largest = reports.toSorted((a, b) => b.slots - a.slots).at(0);
  if (largest && largest.slots > config.reportSlots) {
    const message = `A report of ${count(largest.octets, 'octet')} needs ${largest.slots} slots at ${config.rateMbps} Mb/s, but has ${config.reportSlots}, so it runs into what follows and is lost.`;
    yield error(
      'reportSlots',
      message,
      ASSUMED.slots,
      setting('reportSlots', largest.slots, `Give it ${largest.slots} slots`),
    );
  }
  const needed = Math.max(0, ...rounds.map(({ scheduled }) => slotsNeeded(config, scheduled.length)));
  if (needed > config.slotsPerRound) {
    const message = `Control, sensing and reports need ${needed} slots, but a round has ${config.slotsPerRound}.`;
    yield error('slotsPerRound', message, ROUNDS, setting('slotsPerRound', needed, `Use ${needed} slots`));
  }
  if (net.messages.some(({ phase, slots }) => phase === 'control' && slots > 1)) {
    yield error(
      'slotRstu',
      'The control frame does not fit slot 0, so it is lost.',
      ROUNDS,
      setting('slotRstu', 1200, 'Use 1200 RSTU'),
    );
  }
  const sensRstu = Math.ceil(sensChips(config.ssr) / CHIPS_PER_RSTU);
  if (sensRstu > config.slotRstu) {
    yield error(
      'slotRstu',
      `The sensing packet takes ${sensRstu} RSTU, more than a slot.`,
      ROUNDS,
      setting('slotRstu', 600, 'Use 600 RSTU'),
    );
  }
  if (rounds.some(({ block }, n) => n > 0 && block > rounds[n - 1].block + 1)) {
    yield warning(
      'roundsPerBlock',
      'The frames of one measurement do not fit its block, so the next measurement skips a block.',
      ASSUMED.slots,
    );
  }
  if (isProxy(config) && blockRstu(config) / RSTU_PER_MS >= expiryMs(config.expiryExponent)) {
    yield warning(
      'expiryExponent',
      'A block lasts longer than the expiry time, so the procedure cannot survive it.',
      ASSUMED.proxy,
    );
  }
}

export function run(config: SessionConfig) {
  const simulation = simulate(config);
  const { net, rounds, received, devices, titleOf } = simulation;
  const { messages, states } = net;

  const findings = [...fitRules(config, simulation)];
  for (const { device, problem } of states)
    if (problem) findings.push(warning('scenario', `${titleOf(device)} ${problem}.`, ASSUMED.losses));
  const unused = config.dropped.filter((id) => !messages.some((message) => message.id === id));
  if (unused.length) {
    const fix = {
      label: 'Forget them',
      patch: { dropped: config.dropped.filter((id) => !unused.includes(id)) },
    };
    findings.push(
      info(
        'dropped',
        `${count(unused.length, 'dropped message')} of the list never came up in this session.`,
        ASSUMED.losses,
        fix,
      ),
    );
  }

  const airtimeNs = (some: typeof messages) => sum(some.map(({ airtimeChips }) => airtimeChips)) * CHIP_NS;
  const measuring = messages.filter(({ phase }) => phase !== 'setup' && phase !== 'termination');
  const spannedBlocks = rounds.length ? rounds[rounds.length - 1].block - rounds[0].block + 1 : Infinity;
  const dutyCycle = (some: typeof messages) =>
    airtimeNs(some) / (spannedBlocks * blockRstu(config) * RSTU_NS);
  const from = (some: typeof messages, id: string) => some.filter((message) => message.from === id);
  const words = messages.map((message) => message.words.map(decoded));

  const result = {
    blockRstu: blockRstu(config),
    airtimeNs: airtimeNs(messages),
    /** Of the blocks from the first measurement to the last, without setup and termination. */
    dutyCycle: dutyCycle(measuring),
    cirsExpected: sum(rounds.map(({ scheduled }) => scheduled.length)),
    cirsDelivered: isProxy(config) ? received.reports : sum(rounds.map(({ heard }) => heard.length)),
    devices: devices.map((device) => ({
      ...device,
      airtimeNs: airtimeNs(from(messages, device.id)),
      dutyCycle: dutyCycle(from(measuring, device.id)),
    })),
    messages: messages.map(({ airtimeChips, ...message }, n) => ({
      ...message,
      airtimeNs: airtimeChips * CHIP_NS,
      words: words[n].map(({ format, hex }) => ({ format, hex })),
    })),
    states,
  };
  return { result, plot: { words }, findings };
}
