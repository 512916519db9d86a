import { steps } from '../../core/collections';
import { choice, integer, record, type Option, type Param, type Primitive } from '../../core/param';
import { packetParams } from '../profile/packet';
import type { Profile } from '../profile/profile';
import { resultParams } from '../profile/result';
import { stitchingParams } from '../profile/stitching';
import { windowParams } from '../profile/window';
import { MAX_TRANSMISSIONS } from '../units';
import { INSTANCES } from './sources';

/** A setting of the profile that an update may also leave alone. A number takes one of `values`. */
function orKept<T extends Primitive>(shared: Param<T>, values: T[] = []) {
  const options = shared.control.kind === 'choice' ? (shared.control.options as Option<T>[]) : values;
  return choice<T | null>({
    ...shared,
    options: [{ value: null, label: 'Keep' }, ...options],
    default: null,
  });
}

export const MOST_MEASUREMENTS = 6;

/** Only what the Sensing Control field has bits for. */
export const update = record({
  label: 'Parameter update',
  help: 'New parameters, sent in a control frame.',
  params: {
    measurement: integer({
      label: 'From measurement',
      help: 'Its control frame carries the update. The first is 1.',
      source: INSTANCES,
      min: 1,
      max: MOST_MEASUREMENTS,
      default: 2,
    }),
    format: orKept(packetParams.format),
    offset: orKept(windowParams.offset, steps(0, 4, 128)),
    bitmapLength: orKept(windowParams.bitmapLength),
    resultFormat: orKept(resultParams.resultFormat),
    baseChannel: orKept(stitchingParams.baseChannel),
    transmissions: orKept(stitchingParams.transmissions, steps(1, 1, MAX_TRANSMISSIONS)),
    feedback: orKept(stitchingParams.feedback),
  },
});

export type Update = typeof update.default;

export const STITCHING_UPDATES = ['baseChannel', 'transmissions', 'feedback'] as const;

/** The bitmap length is fixed for a session, and carriers change only in one that stitches. */
export function updated<P extends Profile>(profile: P, change: Update): P {
  const keys = ['format', 'offset', 'resultFormat', ...(profile.stitching ? STITCHING_UPDATES : [])] as const;
  return { ...profile, ...Object.fromEntries(keys.map((key) => [key, change[key] ?? profile[key]])) };
}
