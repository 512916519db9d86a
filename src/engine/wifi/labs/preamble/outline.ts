import { stage } from '../../../core/stage';
import { finish } from '../../../core/work';
import { describeSent } from './describe';
import { findingsOf, followedFindings } from './findings';
import type { PreambleConfig } from './params';
import { send } from './send';
import { asSent, setUp } from './setup';

const described = stage((config: PreambleConfig) => {
  const setup = setUp(config);
  return describeSent(setup, finish(send(setup))[setup.chain]);
});

/** The structure and the SIG fields, which need neither the Data field nor the receiver. */
export function outlineOfSimulation(config: PreambleConfig) {
  const setup = setUp(config);
  const { result, plot } = described(asSent(config));
  return {
    result,
    plot: { ...plot, isOutline: true as const },
    findings: [...findingsOf(setup), ...followedFindings(setup)],
  };
}

export const outline = outlineOfSimulation;
