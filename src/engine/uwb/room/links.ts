import type { Link } from '../../channel/room';
import type { RoomConfig } from './lab';

export function linksOf({ mode, devices }: RoomConfig): Link[] {
  const [tx, ...others] = devices;
  const receivers = { mono: devices.slice(0, 1), bi: others.slice(0, 1), multi: others }[mode];
  return receivers.map((rx) => ({ tx, rx }));
}
