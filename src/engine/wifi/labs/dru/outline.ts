import { complexBuffer } from '../../../dsp/complex';
import { timelineOf } from '../waveform';
import type { DruConfig } from './params';
import { run } from './tones/run';
import { describeOrders, ordersFor } from './uplink/orders';

/** The Trigger and the fields of the answer, without its samples. */
function orderedOf(config: DruConfig) {
  const orders = ordersFor(config);
  const { trigger, positions, plan } = orders;
  const timeline = timelineOf(plan.fields, complexBuffer(0), 1e6 * config.bandwidth);
  return { ...describeOrders(orders), trigger, positions, timeline };
}

/** The allocation, and in the uplink what the access point asks for. */
export function outline(config: DruConfig) {
  const { result, plot, findings } = run(config);
  const ordered = config.study === 'uplink' ? orderedOf(config) : undefined;
  return { result, plot: { ...plot, ordered, isOutline: true as const }, findings };
}
