import { InputError } from '../../../core/input-error';
import { count } from '../../../core/words';
import { finish } from '../../../core/work';
import type { ComplexBuffer } from '../../../dsp/complex';
import { seededRandom } from '../../../dsp/random';
import { transmitFrom } from '../../tx/transmit';
import { waveformOf } from '../waveform';
import type { DruConfig } from './params';
import { unitName } from './place';
import { allocationFindings, idleFindings } from './rules';
import { placeAll, studyTones } from './tones/run';
import { atAccessPoint, exchange, payloadsFor } from './uplink/exchange';
import { ordersFor } from './uplink/orders';
import { reach } from './uplink/reach';

export function* work(config: DruConfig) {
  const placed = placeAll(config);
  const { result, plot, findings } = studyTones(config, placed);
  const uplink = config.study === 'uplink' ? yield* exchange({ ...config, station: 1 }) : undefined;
  const reached = config.study === 'reach' ? reach(config, placed) : undefined;
  return {
    result: { ...result, uplink: uplink?.result ?? null, reach: reached?.result ?? null },
    plot: { ...plot, uplink: uplink?.plot, reach: reached?.plot },
    findings: [...findings, ...(uplink?.findings ?? []), ...idleFindings(config)],
  };
}

export const run = (config: DruConfig) => finish(work(config));

/** The TB PPDU of one station, or as received the sum of all at the access point. */
export function transmit(config: DruConfig) {
  const { plan, positions } = ordersFor(config);
  const findings = allocationFindings(config);
  const chosen = (all: ComplexBuffer[]) => (config.allChains ? all : all.slice(0, 1));
  if (config.asReceived) {
    const { antennas, rateMhz, start } = finish(atAccessPoint(config));
    const description = `UHR TB PPDU of ${count(plan.users.length, 'station')}, ${config.bandwidth} MHz, as received`;
    return { waveform: waveformOf(chosen(antennas), rateMhz, plan.fields, description, start), findings };
  }
  const own = positions.indexOf(config.station - 1);
  if (own < 0) throw new InputError(`station is ${config.station}, but the Trigger names no such user.`);
  const rateMhz = 2 * config.bandwidth;
  const payloads = payloadsFor(plan, seededRandom(config.seed));
  const chains = finish(transmitFrom(plan, plan.transmitters[own], { rateMhz, payloads }));
  const description = `UHR TB PPDU on ${unitName(config.users[config.station - 1])}, ${config.bandwidth} MHz`;
  return { waveform: waveformOf(chosen(chains), rateMhz, plan.fields, description), findings };
}

/** The Trigger that starts the uplink. */
export async function frames(config: DruConfig) {
  const { packetOf } = await import('../../spec/radiotap/packet-of');
  return {
    packets: [{ bytes: packetOf(ordersFor(config).trigger), timeNs: 0 }],
    findings: allocationFindings(config),
  };
}
