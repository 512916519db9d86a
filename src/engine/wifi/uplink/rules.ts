import { error, info, type Finding } from '../../core/finding';
import type { DruConfig } from '../dru/params';
import { objectionFinding, rateObjections } from '../rate-rules';
import { sizeName } from '../ru';
import type { RuSize } from '../ru-sizes';
import { TRIGGER_FRAME } from '../trigger/sources';
import { aidOf } from './allocation';
import { ASSUMED } from './sources';

/** The rules that matter once the users send data. */
export function* rateRules({ users, ltf }: DruConfig): Generator<Finding> {
  const aids = users.map(aidOf);
  for (const [position, user] of users.entries()) {
    const path = `users.${position}`;
    for (const objection of rateObjections(
      { ...user, size: sizeName(user.size) as RuSize },
      { isAlone: false, isMuPpdu: false },
    ))
      yield objectionFinding(path, `User ${position + 1}`, objection);
    const first = aids.indexOf(aids[position]);
    if (first < position)
      yield error(
        path,
        `User ${position + 1} has AID ${aids[position]}, as user ${first + 1} does.`,
        TRIGGER_FRAME,
      );
  }
  if (ltf !== 4) yield info('ltf', 'The uplink is sent with the 4x LTF.', ASSUMED.stations);
}
