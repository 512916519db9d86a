import type { Process } from '../../core/processes';
import { motion } from '../../wifi/spec/sources';
import type { Device } from '../core/device';
import { request } from '../core/management';
import { why, type Says } from '../core/trace';
import type { World } from '../core/world';

const ASKS = why(motion(370), 'The client asks to turn a mode on or off.');
const ACCEPTS = why(
  motion(370),
  'An AP that has the mode must accept. Only from here on does the change hold.',
);

/** A client turns a mode on at the start, and off when the settings say. */
export function* keepMode(
  world: World,
  client: Device,
  mode: string,
  parameters: Says,
  set: (isOn: boolean) => void,
): Process {
  for (const enable of [true, false]) {
    const says = { type: 'Mode update', mode, enable, ...(enable && parameters) };
    yield* request(
      world,
      client.radios[0],
      ['Link Reconfiguration Request', ASKS, says],
      ['Link Reconfiguration Notify', ACCEPTS, says],
    );
    set(enable);
    if (!world.settings.modeOffMs) return;
    yield 1000 * world.settings.modeOffMs;
  }
}
