import type { Values } from '../../bits/format';
import type { Inbox, Process } from '../../core/processes';
import { addressesIn, SBP_REQUEST, SBP_RESPONSE, SBP_STATUS, SBP_TERMINATION } from '../ies/sbp';
import {
  addressOf,
  blockRstu,
  deviceAt,
  INITIATOR,
  REQUESTER,
  responderName,
  RSTU_PER_MS,
  SESSION_ID,
} from './control';
import type { Initiator } from './initiator';
import { valuesOf, wordOf, type Frame, type Word } from './messages';
import type { Network, Received } from './network';
import { sensingControl, termsIn, termsOf } from './terms';

const [SUCCESS, REJECT, SUGGESTED] = [0, 1, 2];

const isSbp = ({ kind }: Received) => kind.startsWith('sbp');
const listOf = (devices: string[]) => devices.map((device) => ({ address: addressOf(device) }));
const devicesIn = (values: Values) => addressesIn(values).map((address) => deviceAt(Number(address)));

const terminationFor = (device: string, sensingSessionId: number): Frame => ({
  kind: 'sbp-termination',
  params: {},
  words: [
    wordOf(SBP_TERMINATION, {
      destinationAddressPresence: 1,
      destinationAddress: addressOf(device),
      sensingSessionId,
    }),
  ],
});

const expire = (net: Network, device: string, expiryRstu: number) =>
  net.enter(
    device,
    'Expired',
    `had no frame exchange for ${expiryRstu / RSTU_PER_MS} ms, so its procedure expired`,
  );

/** Passes each SBP frame on to the neighbour that it did not come from. */
export function* relay(
  net: Network,
  name: string,
  inbox: Inbox<Received>,
  [towardsRequester, towardsInitiator]: string[],
): Process {
  for (let frame; (frame = yield* inbox.take(isSbp));) {
    const next = frame.from === towardsRequester ? towardsInitiator : towardsRequester;
    if (!(yield* net.send(name, next, frame)))
      net.enter(name, 'Gave up', `got no Ack from ${next} for a frame that it passed on`);
  }
}

function requestOf({ config }: Network, wanted: number, preferred: string[]): Word {
  const onlyPreferred = config.onlyPreferred && preferred.length > 0;
  return wordOf(SBP_REQUEST, {
    sbpProcedureExpiryExponent: config.expiryExponent,
    sensingResponder: Number(config.requesterJoins),
    numberOfSensingResponders: onlyPreferred ? 0 : wanted,
    mandatoryNumberOfSensingResponders: Number(config.numberIsMandatory && !onlyPreferred),
    sensingInitiatorAddressPresence: 1,
    sensingInitiatorAddress: addressOf(INITIATOR),
    preferredSensingResponderList: Number(preferred.length > 0),
    numberOfPreferredSensingResponders: preferred.length,
    mandatoryPreferredSensingResponders: Number(onlyPreferred),
    ...sensingControl(config, termsOf(config)),
    ...(preferred.length > 0 && { sensingResponderAddressList: listOf(preferred) }),
  });
}

/** Asks for a session, takes its reports, and ends it. `received` counts the CIR reports that reach it. */
export function* requester(
  net: Network,
  inbox: Inbox<Received>,
  next: string,
  received: { reports: number },
): Process {
  const { config, clock } = net;
  const chosen = config.responders.flatMap(({ preferred }, position) =>
    preferred ? [responderName(position)] : [],
  );
  let request = requestOf(
    net,
    config.wanted,
    config.requesterJoins && chosen.length ? [REQUESTER, ...chosen] : chosen,
  );
  const expiryRstu = Number(valuesOf(request).expiryMs) * RSTU_PER_MS;
  let sessionId: number | undefined;
  let mayAskAgain = config.acceptsChanges;
  yield* net.send(REQUESTER, next, { kind: 'sbp-request', params: {}, words: [request] });

  for (let frame; (frame = yield* inbox.take(isSbp, clock.now + expiryRstu));) {
    if (frame.kind === 'sbp-termination') return net.enter(REQUESTER, 'Idle');
    if (frame.kind === 'sbp-report') {
      received.reports += String(frame.params.from).split(', ').length;
      // Without the response it has no session ID to end the procedure with.
      if (
        sessionId === undefined ||
        !(config.endedBy === 'early' || (config.endedBy === 'requester' && frame.params.last))
      )
        continue;
      yield* net.send(REQUESTER, next, terminationFor(INITIATOR, sessionId));
      return net.enter(REQUESTER, 'Idle');
    }
    const answer = valuesOf(frame.words[0]);
    if (answer.sbpStatusCode === SUCCESS) {
      sessionId = Number(answer.sensingSessionId);
      net.enter(REQUESTER, 'Proxy running');
    } else if (answer.sbpStatusCode === SUGGESTED && mayAskAgain) {
      mayAskAgain = false;
      request = requestOf(net, Number(answer.numberOfSensingResponders), devicesIn(answer));
      yield* net.send(REQUESTER, next, { kind: 'sbp-request', params: {}, words: [request] });
    } else {
      return net.enter(
        REQUESTER,
        'Rejected',
        `got ${SBP_STATUS[Number(answer.sbpStatusCode)]}, so there is no session`,
      );
    }
  }
  if (!config.requesterJoins) net.switchOff(REQUESTER);
  expire(net, REQUESTER, expiryRstu);
}

/** Sets up the responders that a request calls for, and gives the status that it earns. */
function* recruit(net: Network, initiator: Initiator, request: Values): Process<number> {
  const preferred = devicesIn(request);
  const onlyPreferred = request.mandatoryPreferredSensingResponders === 1;
  const wanted = onlyPreferred ? preferred.length : Number(request.numberOfSensingResponders);
  const inReach = net.config.responders.map((_, position) => responderName(position));
  const candidates = new Set([
    ...(request.sensingResponder ? [REQUESTER] : []),
    ...preferred,
    ...(onlyPreferred ? [] : inReach),
  ]);
  // The request has only the Sensing Control field, so the other terms are the initiator's own.
  initiator.own = termsIn(termsOf(net.config), request);
  for (const name of candidates) if (initiator.members.size < wanted) yield* initiator.setUp(name);
  yield* initiator.endSetup();
  const length = initiator.members.size;
  if (!length) return REJECT;
  return length < wanted && (onlyPreferred || request.mandatoryNumberOfSensingResponders)
    ? SUGGESTED
    : SUCCESS;
}

/** Measures and forwards until the last block, a termination or the expiry. */
function* serve(net: Network, initiator: Initiator, next: string, expiryRstu: number): Process {
  const { config, clock } = net;
  const isTermination = ({ kind }: Received) => kind === 'sbp-termination';
  let lastExchange = clock.now;
  for (let n = 1; n <= config.blocks; n++) {
    if (net.nextStart(blockRstu(config)) >= lastExchange + expiryRstu) {
      yield* clock.until(lastExchange + expiryRstu);
      return expire(net, INITIATOR, expiryRstu);
    }
    // A termination may come at any time, so it listens until the next block is about to start.
    if (yield* initiator.take(isTermination, net.nextStart(blockRstu(config)) - 1)) return;
    const links = yield* initiator.measure(n);
    const batches = config.aggregated && links.length ? [links] : links.map((link) => [link]);
    for (const batch of batches) {
      const params = {
        from: batch.map(([report]) => report.from).join(', '),
        last: n === config.blocks && batch === batches.at(-1),
      };
      const processed = batch.flat().flatMap((report) => report.processed ?? []);
      if (
        yield* net.send(INITIATOR, next, {
          kind: 'sbp-report',
          params,
          words: batch.flat().flatMap(({ words }) => words),
          ...(processed.length > 0 && { processed }),
        })
      )
        lastExchange = clock.now;
    }
  }
  if (config.endedBy === 'initiator') yield* net.send(INITIATOR, next, terminationFor(REQUESTER, SESSION_ID));
  else if (!(yield* initiator.take(isTermination, lastExchange + expiryRstu)))
    expire(net, INITIATOR, expiryRstu);
}

/** Answers SBP requests, and senses on the requester's behalf. */
export function* proxySession(net: Network, initiator: Initiator, next: string): Process {
  for (let frame; (frame = yield* initiator.take(({ kind }) => kind === 'sbp-request'));) {
    const request = valuesOf(frame.words[0]);
    const status = yield* recruit(net, initiator, request);
    const members = [...initiator.members.keys()];
    const shortest = [...initiator.members.values()].sort((a, b) => a.bitmapLength - b.bitmapLength).at(0);
    const response = wordOf(SBP_RESPONSE, {
      sbpStatusCode: status,
      numberOfSensingResponders: members.length,
      sensingRequestingDeviceAddressPresence: 1,
      sensingRequestingDeviceAddress: addressOf(REQUESTER),
      sensingResponderList: Number(members.length > 0),
      sensingSessionId: SESSION_ID,
      ...sensingControl(net.config, shortest ?? initiator.own),
      ...(members.length > 0 && { sensingResponderAddressList: listOf(members) }),
    });
    yield* net.send(INITIATOR, next, { kind: 'sbp-response', params: {}, words: [response] });
    if (status === SUCCESS) yield* serve(net, initiator, next, Number(request.expiryMs) * RSTU_PER_MS);
    yield* initiator.terminate();
  }
}
