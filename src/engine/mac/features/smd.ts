import type { Process } from '../../core/processes';
import { BN, motion } from '../../wifi/spec/sources';
import type { Device } from '../core/device';
import { MANAGEMENT_OCTETS, request, type Line } from '../core/management';
import { why, type Says } from '../core/trace';
import type { World } from '../core/world';
import { install, reassociate } from './association';
import { derive, keyName } from './keys';
import { roaming } from './mobility';

// A seamless mobility domain: who belongs to it, and the keys that its management entity keeps.

/** With its identifier, capabilities and timeout. */
export const SMD_OCTETS = 12;

const ADVERTISES = why(
  motion(352),
  'The SMD element names the domain and says what it can do. Only a client that has read it roams seamlessly.',
);
const BINDS = why(
  BN.at('Motions #369 and #279'),
  "The client associates with the SMD's management entity. Its one PMKSA and PTKSA are bound to the SMD Identifier.",
);
const BINDS_FT = why(
  motion(378),
  "The SMD lies in an FT mobility domain, so its one PMKSA is the PMK-R1 that is bound to the SMD's management entity.",
);

/** 0 for an AP that is in none. */
export const smdOf = ({ isUhr, bss }: Device) => (isUhr ? (bss?.smd ?? 0) : 0);
export const smdIdOf = (smd: number) => `02:00:00:00:5d:0${smd}`;

/** What a client and the management entity of its SMD both hold. */
export interface Membership {
  smd: number;
  pmk: number;
  tk: number;
  /** As the SMD element gave it. */
  timeoutMs: number;
}

export const memberships = () => new Map<Device, Membership>();

export const elementOf = ({ settings }: World, smd: number): Says => ({
  smdId: smdIdOf(smd),
  forwardsData: true,
  mostTargets: settings.roamCandidates,
  timeoutMs: settings.roamTimeoutMs,
  octets: MANAGEMENT_OCTETS + SMD_OCTETS,
});

/** A client joins the SMD of its AP, if there is one: by frames at the start, or with the association that it has just made. */
export function* enrol(world: World, client: Device, isAssociated: boolean): Process {
  const { ap } = client;
  const smd = client.isUhr ? smdOf(ap) : 0;
  world.share(memberships).delete(client);
  if (!smd) return;
  const element = elementOf(world, smd);
  const hasFt = world.share(roaming).plain !== reassociate;
  const reason = hasFt ? BINDS_FT : BINDS;
  const lines: Line[] = [
    ['Probe Request', ADVERTISES],
    ['Probe Response', ADVERTISES, element],
    ...['Authentication', 'Authentication', 'Association Request', 'Association Response'].map(
      (name): Line => [name, BINDS, element],
    ),
  ];
  if (!isAssociated) yield* request(world, client.radios[0], ...lines);
  if (client.ap !== ap) return;
  const master = derive(world.seed, client.index);
  // With FT, PMK-R0 comes between the master key and the key of the SMD.
  const pmk = derive(hasFt ? derive(master, 0) : master, smd);
  const tk = derive(pmk, smd, world.now);
  install(client, ap, tk);
  world.share(memberships).set(client, { smd, pmk, tk, timeoutMs: Number(element.timeoutMs) });
  client.radios[0].note('Keys', reason, { smdId: smdIdOf(smd), pmk: keyName(pmk), key: keyName(tk) });
}
