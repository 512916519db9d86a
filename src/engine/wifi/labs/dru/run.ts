import { InputError } from '../../../core/input-error';
import { seededRandom } from '../../../dsp/random';
import { exchange, ordersFor } from './uplink/exchange';
import { reach } from './uplink/reach';
import { rateRules } from './uplink/rules';
import { buildTbPpdu } from './uplink/station';
import { waveformOf } from '../waveform';
import type { DruConfig } from './params';
import { unitName } from './place';
import { placeAll, run as runTones, studyTones } from './tones/run';

export function run(config: DruConfig) {
  const placed = placeAll(config);
  const { result, plot, findings } = studyTones(config, placed);
  const uplink = config.study === 'uplink' ? exchange(config) : undefined;
  const reached = config.study === 'reach' ? reach(config, placed) : undefined;
  return {
    result: { ...result, uplink: uplink?.result ?? null, reach: reached?.result ?? null },
    plot: { ...plot, uplink: uplink?.plot, reach: reached?.plot },
    findings: [
      ...findings,
      ...(config.study === 'tones' ? [] : rateRules(config)),
      ...(uplink?.findings ?? []),
    ],
  };
}

/** The TB PPDU of one station, from its first antenna. */
export function transmit(config: DruConfig) {
  const { orders, positions } = ordersFor(config);
  const own = orders.assignments[positions.indexOf(config.station - 1)];
  if (!own) throw new InputError(`station is ${config.station}, but the Trigger names no such user.`);
  const rateMhz = 2 * config.bandwidth;
  const { chains } = buildTbPpdu(orders, own, rateMhz, seededRandom(config.seed));
  const waveform = waveformOf(
    [chains[0]],
    rateMhz,
    orders.fields,
    `UHR TB PPDU on ${unitName(own.user)}, ${config.bandwidth} MHz`,
  );
  return { waveform, findings: [...runTones(config).findings, ...rateRules(config)] };
}

/** The Trigger that starts the uplink. */
export async function frames(config: DruConfig) {
  const { packetOf } = await import('../../spec/radiotap/packet-of');
  return {
    packets: [{ bytes: packetOf(ordersFor(config).trigger), timeNs: 0 }],
    findings: runTones(config).findings,
  };
}
