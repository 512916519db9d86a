import { BASE } from '../../wifi/spec/sources';
import { requireIcf, type Feature } from '../core/hooks';
import { why } from '../core/trace';

const PROTECTS = why(
  BASE.at('10.3.2.9'),
  'A short frame opens the TXOP, so that a collision costs little and the CTS silences hidden stations.',
);

export const rts: Feature = (_, firing) => {
  firing.unless('no station won a TXOP for data');
  return {
    shape(plan) {
      if (!plan.txop.isUnderWay) requireIcf(plan, { name: 'RTS', paddingUs: 0, why: PROTECTS });
    },
    onStart: ({ name }) => void (name === 'RTS' && firing.fire()),
  };
};
