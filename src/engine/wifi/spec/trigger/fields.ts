// What User Info fields of several layouts have.
import type { Field } from '../../../bits/format';
import { count } from '../../../core/words';
import { ASSUMED } from './sources';

export const streams = (name: string, bits: number): Field => ({
  name,
  label: 'Number Of Spatial Streams',
  short: 'NSS',
  bits,
  meaning: (value) => count(value + 1, 'stream'),
});

export const firstStream = (name: string, bits: number): Field => ({
  name,
  label: 'Starting Spatial Stream',
  short: 'Start',
  bits,
  meaning: (value) => `Stream ${value + 1}`,
});

export const TARGET_POWER: Field = {
  name: 'targetRxPower',
  label: 'UL Target Receive Power',
  short: 'Target',
  bits: 7,
  meaning: (value) => (value === 127 ? 'Full power' : value > 90 ? 'Reserved' : `${value - 110} dBm`),
  source: ASSUMED.baseline,
};

export const targetPowerDbm = (value: number) => (value <= 90 ? value - 110 : null);
