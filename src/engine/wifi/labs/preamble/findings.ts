import { sameJson } from '../../../core/collections';
import { error, info, warning, type Finding } from '../../../core/finding';
import { unusedFindings } from '../../../core/unused';
import { count } from '../../../core/words';
import { brokenRules } from '../../ppdu/rules';
import { ASSUMED as PPDU } from '../../ppdu/sources';
import { MAX_MPDU_OCTETS } from '../../spec/frames/a-mpdu';
import { psduOctetsOf } from '../../spec/padding';
import { BASE } from '../../spec/sources';
import { MAX_PPDU_NS } from '../../spec/timing';
import { leastFramedOctets } from '../../tx/frames';
import { contentOf } from './content';
import { params } from './params';
import { MAX_SAMPLES, type Setup } from './setup';
import { ASSUMED } from './sources';
import { unused, unusedOfUser } from './unused';
import { inConfigTerms } from './vector';

/** Someone who sets one of these expects to find it in the PPDU. */
const MISLEADING = ['coordination', 'uplink', 'interferenceMitigation', 'dbw', 'ueqmPattern', 'withTrigger'];

function* payloadFindings({ config, plan }: Setup): Generator<Finding> {
  for (const { position } of plan.data ? plan.users.filter((one) => one.position >= 0) : []) {
    const { problem, frames = [], octets } = contentOf(config, config.users[position]);
    const [path, who] = [`users.${position}`, `User ${position + 1}`];
    const isNonHt = config.ppdu === 'non-ht';
    if (problem)
      yield (config.users[position].content.trim() ? error : warning)(
        `${path}.content`,
        `${who}: its content cannot be sent, as ${problem}. Random frames are sent instead.`,
        ASSUMED.payload,
      );
    else if (isNonHt && frames.length > 1)
      yield warning(
        `${path}.content`,
        `A non-HT PPDU carries one frame, so only the first of ${frames.length} is sent.`,
        ASSUMED.payload,
      );
    else if (frames.some(({ length }) => length > MAX_MPDU_OCTETS))
      yield warning(
        `${path}.content`,
        `${who}: an MPDU has at most ${count(MAX_MPDU_OCTETS, 'octet')}.`,
        BASE.at('A-MPDU format'),
      );
    else if (config.users[position].payload === 'random' && octets < leastFramedOctets(!isNonHt))
      yield info(
        `${path}.payloadOctets`,
        `${who}: no frame fits in ${count(octets, 'octet')}, so only padding is sent.`,
        ASSUMED.payload,
      );
  }
}

function* waveformFindings({ config, plan, chains, antennas, isTooLarge }: Setup): Generator<Finding> {
  const senders = plan.transmitters.length;
  if (config.chain > chains && !unused(config, false).includes('chain')) {
    const message = `The PPDU has ${count(chains, 'transmit chain')}, so chain ${chains} is shown.`;
    yield warning('chain', message, PPDU.samples, { label: 'Use chain 1', patch: { chain: 1 } });
  }
  if (config.station > senders && !unused(config, false).includes('station')) {
    const message = `The PPDU has ${count(senders, 'sender')}, so sender ${senders} is shown.`;
    yield warning('station', message, PPDU.samples, { label: 'Use their sum', patch: { station: 0 } });
  }
  if (config.oversampling === 1 && config.offsetPpm && plan.data)
    yield info(
      'oversampling',
      'The band fills the sample rate, so the clock offset cannot be simulated cleanly. It raises the EVM of the outermost tones, and may lose frames at a high MCS.',
      PPDU.samples,
      { label: 'Oversample twice', patch: { oversampling: 2 } },
    );
  if (isTooLarge && plan.ppduNs <= MAX_PPDU_NS) {
    const message = `${count(chains, 'chain')} and ${count(antennas, 'antenna')} would take more than the limit of ${count(MAX_SAMPLES, 'sample')}, so the samples end before the Data field.`;
    yield warning('oversampling', message, PPDU.samples, {
      label: 'Do not oversample',
      patch: { oversampling: 1 },
    });
  }
}

/** All that can be said of a config before anything is received. */
export function findingsOf(setup: Setup): Finding[] {
  const { config, vector, plan } = setup;
  const idle = unusedFindings(params, config, {
    keys: unused(config, false),
    // The default user is no wish of anyone's.
    lists: sameJson(config.users, params.users.default) ? {} : { users: unusedOfUser },
    misleading: MISLEADING,
    source: PPDU.samples,
  });
  return [
    ...brokenRules(vector, plan).map(inConfigTerms),
    ...payloadFindings(setup),
    ...waveformFindings(setup),
    ...idle,
  ];
}

/** These change without a new simulation. */
export function* followedFindings({ config, plan }: Setup): Generator<Finding> {
  const followed = plan.users.find(({ position }) => position === config.followedUser - 1);
  if (plan.data && config.followedUser > 1 && !followed)
    yield info(
      'followedUser',
      `User ${config.followedUser} is not sent, so the first is followed.`,
      PPDU.samples,
    );
  else if (
    plan.data &&
    followed &&
    config.followedBit >= Math.max(1, 8 * psduOctetsOf(followed.load, plan.data))
  )
    yield info(
      'followedBit',
      `The PSDU ends before bit ${config.followedBit}, so its last is followed.`,
      PPDU.samples,
    );
}
