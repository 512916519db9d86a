import { stage } from '../../../../core/stage';
import { primarySubblockOf } from '../../../ppdu/naming';
import { planPpdu } from '../../../ppdu/plan';
import { triggerOf, vectorOfTrigger } from '../../../ppdu/trigger';
import type { TxVector } from '../../../ppdu/vector';
import { placeFields } from '../../../spec/fields';
import type { DruConfig } from '../params';
import { vectorOf } from '../vector';

const ordered = stage((given: TxVector) => {
  const wished = planPpdu(given);
  const { trigger, named } = triggerOf(wished);
  const vector = vectorOfTrigger(trigger.values, primarySubblockOf(wished.vector)) as TxVector;
  return { trigger, positions: named.map(({ position }) => position), plan: planPpdu(vector) };
});

/** The Trigger, and the PPDU as every station plans it from the Trigger's bits. `positions` are those of its users in the config. */
export const ordersFor = (config: DruConfig) => ordered(vectorOf(config));

/** What is known before any station answers. */
export const describeOrders = ({ trigger, plan }: ReturnType<typeof ordersFor>) => ({
  trigger: trigger.hex,
  ulLength: Number(trigger.values.ulLength),
  durationUs: plan.ppduNs / 1000,
  dataSymbols: plan.data?.symbols ?? 0,
  fields: placeFields(plan.fields),
});
