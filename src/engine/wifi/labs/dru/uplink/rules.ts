import { error, info, type Finding } from '../../../../core/finding';
import { objectionFinding, rateObjections, USE_LDPC } from '../../../ppdu/rules/rate';
import { sizeName } from '../../../spec/ru';
import type { RuSize } from '../../../spec/ru-sizes';
import { motion } from '../../../spec/sources';
import { TRIGGER_FRAME } from '../../../spec/trigger/sources';
import type { DruConfig } from '../params';
import { aidOf } from '../vector';
import { ASSUMED } from './sources';

/** The rules that matter once the users send data. */
export function* rateRules({ users, ltf, station }: DruConfig): Generator<Finding> {
  const aids = users.map(aidOf);
  for (const [position, user] of users.entries()) {
    const path = `users.${position}`;
    const isMuMimo = users.some(
      (other) =>
        other !== user &&
        user.type === 'rru' &&
        (['type', 'block', 'size', 'index'] as const).every((key) => other[key] === user[key]),
    );
    const objections = rateObjections(
      { ...user, size: sizeName(user.size) as RuSize },
      { isAlone: false, isMuPpdu: false, isMuMimo },
    );
    if (isMuMimo && user.coding === 'bcc') objections.push(['MU-MIMO takes LDPC', motion(325), ...USE_LDPC]);
    for (const objection of objections) yield objectionFinding(path, `User ${position + 1}`, objection);
    const first = aids.indexOf(aids[position]);
    if (first < position)
      yield error(
        path,
        `User ${position + 1} has AID ${aids[position]}, as user ${first + 1} does.`,
        TRIGGER_FRAME,
      );
  }
  if (users.length && station > users.length)
    yield info(
      'station',
      `There is no user ${station}, so user ${users.length} is measured.`,
      ASSUMED.stations,
      { label: 'Use user 1', patch: { station: 1 } },
    );
  if (ltf !== 4) yield info('ltf', 'The uplink is sent with the 4x LTF.', ASSUMED.stations);
}
