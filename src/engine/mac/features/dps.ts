import { motion } from '../../wifi/spec/sources';
import type { Device } from '../core/device';
import { requireIcf, type Feature } from '../core/hooks';
import type { Radio } from '../core/radio';
import { why } from '../core/trace';
import { keepMode } from './modes';

const LOW = why(motion(9), 'It listens with one narrow chain, which is enough for a control frame.');
const WAKES = why(
  motion(122),
  'The client is in its low mode. It checks the intermediate FCS, and powers up during the padding.',
);

export const dps: Feature = (world, firing) => {
  firing.unless('no Wi-Fi 8 client has a Wi-Fi 8 AP', 'no request for the mode got through');
  const saving = new Set<Device>();
  const saves = ({ device }: Radio) => saving.has(device) && device.ap.isUhr;
  const leavers = new Map<Radio, () => void>();
  function setLow(radio: Radio, isLow: boolean): void {
    if (radio.isLow === isLow) return;
    radio.charge();
    radio.isLow = isLow;
    if (isLow) leavers.set(radio, radio.enter('Low mode', LOW));
    else leavers.get(radio)?.();
  }
  for (const client of world.clients) {
    if (!firing.meets(1, client.isUhr && client.ap.isUhr)) continue;
    const set = (isOn: boolean) => {
      firing.fire();
      if (isOn) saving.add(client);
      else saving.delete(client);
      for (const radio of client.radios) if (!radio.txop) setLow(radio, isOn);
    };
    world.clock.spawn(keepMode(world, client, 'DPS', { paddingUs: world.settings.paddingUs }, set));
  }
  return {
    shape(plan) {
      if (saves(plan.peer) && plan.hasData)
        requireIcf(plan, { name: 'MU-RTS', paddingUs: world.settings.paddingUs, why: WAKES });
    },
    engage: (radio) => setLow(radio, false),
    release: (radio) => setLow(radio, saves(radio)),
  };
};
