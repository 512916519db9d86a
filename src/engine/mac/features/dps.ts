import { motion } from '../../wifi/spec/sources';
import { requireIcf, type Feature } from '../core/hooks';
import type { Radio } from '../core/radio';
import { why } from '../core/trace';

const LOW = why(motion(9), 'It listens with one narrow chain, which is enough for a control frame.');
const WAKES = why(
  motion(122),
  'The client is in its low mode. It checks the intermediate FCS, and powers up during the padding.',
);

const saves = ({ device }: Radio) => !device.isAp && device.isUhr && device.ap.isUhr;

export const dps: Feature = (world) => {
  const leavers = new Map<Radio, () => void>();
  function setLow(radio: Radio, isLow: boolean): void {
    if (radio.isLow === isLow) return;
    radio.charge();
    radio.isLow = isLow;
    if (isLow) leavers.set(radio, radio.enter('Low mode', LOW));
    else leavers.get(radio)?.();
  }
  for (const radio of world.radios) setLow(radio, saves(radio));
  return {
    shape(plan) {
      if (saves(plan.peer) && plan.hasData)
        requireIcf(plan, { name: 'MU-RTS', paddingUs: world.settings.paddingUs, why: WAKES });
    },
    engage: (radio) => setLow(radio, false),
    release: (radio) => setLow(radio, saves(radio)),
  };
};
