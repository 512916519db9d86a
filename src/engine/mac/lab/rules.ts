import { sum } from '../../core/collections';
import { error, info, warning, type Finding } from '../../core/finding';
import { InputError } from '../../core/input-error';
import { count } from '../../core/words';
import { motion } from '../../wifi/spec/sources';
import { sensedWithinM } from '../core/phy';
import { ASSUMED } from '../sources';
import type { FeatureId } from './catalogue';
import type { MacConfig, Topology } from './params';

const MAX_DEVICE_SECONDS = 20_000;
const MAX_PACKETS = 2e8;

/** About the most that one AP delivers, in packets a second, whatever their size. */
const BUSY_PACKETS = 100_000;

export function refuseIfTooLarge(
  { aps, clients, flows, plainMbps }: Topology,
  { durationMs, seeds }: MacConfig,
  sides: number,
): void {
  const seconds = (durationMs * seeds * sides) / 1000;
  const deviceSeconds = Math.round(seconds * (aps.length + clients.length));
  const offered = flows.map(({ pattern, rateMbps, octets }) =>
    pattern === 'periodic' || pattern === 'poisson' ? (1e6 * rateMbps) / 8 / octets : 0,
  );
  const packets = Math.round(seconds * (sum(offered) + (plainMbps ? 0 : BUSY_PACKETS * aps.length)));
  const advice = 'Lower durationMs or seeds.';
  if (deviceSeconds > MAX_DEVICE_SECONDS)
    throw new InputError(
      `The runs come to ${count(deviceSeconds, 'second')} of devices; the limit is ${MAX_DEVICE_SECONDS.toLocaleString('en-US')}. ${advice}`,
    );
  if (packets > MAX_PACKETS)
    throw new InputError(
      `The runs may come to ${count(packets, 'packet')}; the limit is 200 million. ${advice}`,
    );
}

/** A client without its AP joins the first, and a flow without its clients is left out. */
export function mend(topology: Topology, config: MacConfig): { topology: Topology; findings: Finding[] } {
  const findings: Finding[] = [];
  const fault = (list: 'clients' | 'flows', n: number, message: string) =>
    findings.push(error(config[list].length ? `${list}.${n}` : list, message, ASSUMED.access));
  const clients = topology.clients.map((client, n) => {
    if (client.ap <= topology.aps.length) return client;
    fault('clients', n, `STA ${n + 1} belongs to AP ${client.ap}, which does not exist. It joins AP 1.`);
    return { ...client, ap: 1 };
  });
  const flows = topology.flows.filter(({ client, direction, peer }, n) => {
    const missing = [client, ...(direction === 'peer' ? [peer] : [])].find(
      (number) => number > clients.length,
    );
    if (missing)
      fault('flows', n, `Flow ${n + 1} names STA ${missing}, which does not exist. It is left out.`);
    else if (direction === 'peer' && peer === client)
      fault('flows', n, `Flow ${n + 1} goes from STA ${client} to itself. It is left out.`);
    else return true;
  });
  return { topology: { ...topology, clients, flows }, findings };
}

export function* advice({ aps, clients }: Topology, features: FeatureId[]): Generator<Finding> {
  const wide = aps.filter(({ uhr, bandwidth }) => uhr && bandwidth > 40);
  if (features.includes('npca') && !wide.length)
    yield warning(
      'features',
      'NPCA takes a Wi-Fi 8 BSS of more than 40 MHz, and there is none.',
      motion(365),
    );
  const channels = aps.flatMap(({ uhr, channel }) => (uhr ? [channel] : []));
  if (features.some((id) => id.startsWith('co-')) && new Set(channels).size === channels.length)
    yield warning(
      'features',
      'Coordination takes two Wi-Fi 8 APs with the same primary channel.',
      features.includes('co-tdma') ? motion(363) : ASSUMED.mapc,
    );
  if (features.includes('npca') && features.includes('triggered'))
    yield info('features', 'The AP triggers uplink on its primary channel only.', ASSUMED.npca);
  if (features.includes('co-sr') && features.some((id) => ['dps', 'duo', 'multi-link'].includes(id)))
    yield info('features', 'Co-SR leaves out clients that need an MU-RTS or a BSRP first.', ASSUMED.cosr);
  if (features.filter((id) => ['co-bf', 'co-sr', 'co-tdma', 'dso'].includes(id)).length > 1)
    yield info(
      'features',
      'A TXOP goes to the first that can use it of Co-BF, Co-SR, Co-TDMA and DSO.',
      ASSUMED.mapc,
    );
  for (const [n, { x, y, ap, bandwidth }] of clients.entries()) {
    const own = aps[ap - 1];
    if (Math.hypot(x - own.x, y - own.y) > sensedWithinM(Math.min(bandwidth, own.bandwidth)))
      yield warning(
        'clients',
        `STA ${n + 1} is out of the reach of AP ${ap} at their bandwidth.`,
        ASSUMED.medium,
      );
  }
}
