import { sum } from '../../core/collections';
import { error, type Finding } from '../../core/finding';
import { InputError } from '../../core/input-error';
import { count } from '../../core/words';
import { motion } from '../../wifi/spec/sources';
import { blockOf } from '../core/units';
import { ASSUMED } from '../sources';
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
  const aps = topology.aps.map((ap, n) => {
    const { punctured, channel, bandwidth } = ap;
    if (
      punctured === null ||
      (punctured !== channel && bandwidth >= 80 && (blockOf(channel, bandwidth / 20) >> punctured) & 1)
    )
      return ap;
    findings.push(
      error(
        `aps.${n}`,
        `AP ${n + 1} can puncture only a secondary channel of a band of 80 MHz or more. It punctures none.`,
        motion(438),
      ),
    );
    return { ...ap, punctured: null };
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
  return { topology: { ...topology, aps, clients, flows }, findings };
}
