import { info, type Finding } from '../../../core/finding';
import { motion } from '../../spec/sources';
import { formatOf, isCoBf } from '../vector';
import { knowsOfAll, type Case } from './case';

const MANDATORY_STREAMS = 4;
const OPTIONAL_MCS_AT_20_MHZ = 23;

/** Notes on what is allowed, but what a UHR station need not support. */
export function* supportRules(of: Case): Generator<Finding> {
  const { vector, plan, knows, knowsOf } = of;
  const { ppdu } = vector;
  if (ppdu === 'ndp' && knowsOf(0, 'streams') && plan.streams > MANDATORY_STREAMS)
    yield info(
      'users',
      `A UHR station says whether it can sound ${MANDATORY_STREAMS} streams or 8. This NDP has ${plan.streams}, which is optional.`,
      motion(98),
    );
  if (formatOf(vector) !== 'UHR') return;
  const sharing = plan.users.filter(({ sharers }) => sharers.length > 1);
  const crowded = sharing.find(
    ({ sharers, ruStreams }) => ruStreams > MANDATORY_STREAMS && knowsOfAll(of, sharers, 'streams'),
  );
  if (crowded && ppdu !== 'tb' && !isCoBf(vector))
    yield info(
      'users',
      `A station must receive MU-MIMO with ${MANDATORY_STREAMS} streams in all. The ${crowded.ruStreams} here are optional.`,
      motion(115),
    );
  // In a wider PPDU, nothing suggests that a station has only 20 MHz.
  if (!knows('bandwidth') || vector.bandwidth !== 20) return;
  if (sharing.length)
    yield info('users', 'MU-MIMO is optional for a station that has only 20 MHz.', motion(326));
  const dense = plan.users.find(
    ({ user, position }) => knowsOf(position, 'mcs') && user.mcs === OPTIONAL_MCS_AT_20_MHZ,
  );
  if (dense)
    yield info(
      `users.${dense.position}`,
      `User ${dense.position + 1}: the four new MCSs are mandatory (Motion #216), but MCS 23 is optional for a station that has only 20 MHz.`,
      motion(319),
    );
}
