import { indices, sum } from '../../core/collections';
import { error, warning, type Finding } from '../../core/finding';
import { count } from '../../core/words';
import { finish } from '../../core/work';
import { idleRules } from '../profile/rules';
import { reportSize, segmentsPerCarrier } from '../profile/size';
import { CHIP_NS, RSTU_NS } from '../units';
import { responder } from './capabilities';
import { blockRstu, INITIATOR, REQUESTER, responderName } from './control';
import { Initiator, ownSession } from './initiator';
import { isProxy, params, unused, type SessionConfig } from './lab';
import { Network } from './network';
import { dutiesOf } from './plan';
import { proxySession, relay, requester } from './proxy';
import { Responder } from './responder';
import { configRules, fitRules, lossRules, profilesOf } from './rules';
import { ASSUMED } from './sources';
import { receives, termsOf, type Terms } from './terms';

/** Every CIR is made and every report decoded, so these bound the time and memory of a run. */
const [MOST_CIRS, MOST_REPORT_OCTETS] = [2000, 500_000];

const invitedOf = ({ responders, scenario }: SessionConfig) =>
  responders.slice(0, { mono: 0, bi: 1 }[scenario.split('-')[0]]);

/** The most that a session makes, by what the initiator asks for, with windows, which a responder may prefer to targets. */
export function loadOf(config: SessionConfig) {
  const receivers = invitedOf(config).length + Number(isProxy(config) && config.requesterJoins);
  const perLink = profilesOf(config).map(({ profile }) => {
    const terms = { ...termsOf(config), ...profile, resultFormat: 'window' as const };
    const reports = dutiesOf(terms).filter(({ kind }) => kind === 'report').length;
    const cirs = reports && terms.transmissions * segmentsPerCarrier(terms) * terms.antennas;
    return [cirs, reports * reportSize(terms).octets];
  });
  const [cirs, octets] = [0, 1].map(
    (n) => config.blocks * receivers * Math.max(...perLink.map((one) => one[n])),
  );
  return { cirs, octets };
}

function limitRules(config: SessionConfig): Finding[] {
  const { cirs, octets } = loadOf(config);
  if (cirs <= MOST_CIRS && octets <= MOST_REPORT_OCTETS) return [];
  const message = `This session takes up to ${count(cirs, 'CIR')} in ${count(octets, 'octet')}, and the lab builds at most ${count(MOST_CIRS, 'CIR')} in ${count(MOST_REPORT_OCTETS, 'octet')}. Only setup and termination are run.`;
  return [error('blocks', message, ASSUMED.frames)];
}

function describe(config: SessionConfig, [device, terms]: [string, Terms]) {
  const { reportBand, role, bothRoles, ...profile } = terms;
  const { octets, slots, airtimeNs } = reportSize(profile, config.slotRstu);
  const inBand = reportBand === 'in';
  return {
    device,
    role: bothRoles ? 'transmitter and receiver' : role,
    profile,
    /** The largest that the profile allows. */
    report: receives(terms)
      ? { inBand, octets, slots: inBand ? slots : 0, airtimeNs: inBand ? airtimeNs : 0 }
      : null,
  };
}

function* simulate(config: SessionConfig) {
  const net = new Network(config);
  const initiator = new Initiator(net);
  const received = { reports: 0 };
  const relays = indices(config.scenario === 'relayed' ? config.relays : 0).map((n) => `L${n + 1}`);
  const chain = isProxy(config) ? [REQUESTER, ...relays, INITIATOR] : [INITIATOR];
  const responders = invitedOf(config);

  responders.forEach((can, n) => {
    const name = responderName(n);
    if (can.listening) net.clock.spawn(new Responder(net, name, net.listen(name), can).run());
  });
  relays.forEach((name, n) => net.clock.spawn(relay(net, name, net.listen(name), [chain[n], chain[n + 2]])));
  if (isProxy(config)) {
    const inbox = net.listen(REQUESTER);
    net.clock.spawn(requester(net, inbox, chain[1], received));
    const can = { ...responder.default, longestBitmap: 256 } as const;
    if (config.requesterJoins) net.clock.spawn(new Responder(net, REQUESTER, inbox, can).run());
  }
  net.clock.spawn(
    isProxy(config)
      ? proxySession(net, initiator, chain[chain.length - 2])
      : ownSession(net, initiator, responders.length),
  );
  while (net.clock.nextTime !== undefined) {
    net.clock.step();
    yield Math.min(1, initiator.rounds.length / Math.max(1, config.blocks));
  }

  const titleOf = (id: string) =>
    ({ [INITIATOR]: 'Initiator', [REQUESTER]: 'Requester' })[id] ??
    `${id[0] === 'L' ? 'Relay' : 'Responder'} ${id.slice(1)}`;
  const devices = [...chain, ...responders.map((_, n) => responderName(n))].map((id) => ({
    id,
    title: titleOf(id),
  }));
  return { net, initiator, received, devices, titleOf };
}

export function* work(config: SessionConfig) {
  const pastLimits = limitRules(config);
  const { net, initiator, received, devices, titleOf } = yield* simulate(
    pastLimits.length ? { ...config, blocks: 0, endedBy: 'initiator' } : config,
  );
  const { messages, states } = net;
  const { rounds } = initiator;

  const findings = [...configRules(config), ...pastLimits, ...fitRules(config, messages, rounds)];
  for (const { device, problem } of states)
    if (problem) findings.push(warning('scenario', `${titleOf(device)} ${problem}.`, ASSUMED.losses));
  findings.push(...lossRules(config, messages), ...idleRules(params, config, unused(config)));

  const airtimeNs = (some: typeof messages) => sum(some.map(({ airtimeChips }) => airtimeChips)) * CHIP_NS;
  const measuring = messages.filter(({ phase }) => phase !== 'setup' && phase !== 'termination');
  const spannedBlocks = rounds.length ? rounds[rounds.length - 1].block - rounds[0].block + 1 : Infinity;
  const dutyCycle = (some: typeof messages) =>
    airtimeNs(some) / (spannedBlocks * blockRstu(config) * RSTU_NS);
  const from = (some: typeof messages, id: string) => some.filter((message) => message.from === id);
  const words = messages.map((message) => message.words.map(({ decoded }) => decoded));

  const result = {
    blockRstu: blockRstu(config),
    airtimeNs: airtimeNs(messages),
    /** Of the blocks from the first measurement to the last, without setup and termination. */
    dutyCycle: dutyCycle(measuring),
    cirsExpected: sum(rounds.map(({ links }) => links)),
    cirsDelivered: isProxy(config) ? received.reports : sum(rounds.map(({ heard }) => heard)),
    devices: devices.map((device) => ({
      ...device,
      airtimeNs: airtimeNs(from(messages, device.id)),
      dutyCycle: dutyCycle(from(measuring, device.id)),
    })),
    /** What each responder had accepted when setup ended. */
    agreements: [...initiator.agreements].map((member) => describe(config, member)),
    messages: messages.map(({ airtimeChips, ...message }, n) => ({
      ...message,
      airtimeNs: airtimeChips * CHIP_NS,
      words: words[n].map(({ format, hex }) => ({ format, hex })),
    })),
    states,
  };
  return { result, plot: { words }, findings };
}

export const run = (config: SessionConfig) => finish(work(config));
