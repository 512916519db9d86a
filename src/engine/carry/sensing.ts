// A UWB profile among the UWB labs, and an EDMG PPDU between its lab and its room.
import { indices, sameJson } from '../core/collections';
import type { Lab } from '../core/lab';
import type { Config, Params } from '../core/param';
import { edmgLab } from '../edmg/ppdu/lab';
import { params as edmgParams } from '../edmg/ppdu/params';
import { radarLab } from '../edmg/room/lab';
import { cirLab } from '../uwb/cir/lab';
import { linkLab, MAX_MESSAGE_OCTETS } from '../uwb/link/lab';
import { packetLab } from '../uwb/packet/lab';
import { profileOf, profileParams } from '../uwb/profile/profile';
import { roomLab } from '../uwb/room/lab';
import { sessionLab } from '../uwb/session/lab';
import { stitchingLab } from '../uwb/stitching/lab';
import { packetFitRules } from '../uwb/stitching/rules';
import { packetChips, packetsOf, reportsOf } from '../uwb/stitching/schedule';
import {
  configFor,
  movedIn,
  paramsOf,
  reportOf,
  textOf,
  type ConfigOfLab,
  type Facts,
  type Offer,
  type Subject,
  type Taken,
} from './offer';

/** How a lab holds what it has no key of the same name for. */
interface Adapter {
  read(config: Config, idle: string[]): Config;
  write?(values: Config, config: Config): Config;
}

export interface Family {
  title: string;
  /** All that is carried. */
  params: Params;
  labs: Lab[];
  adapters: Record<string, Adapter | undefined>;
  /** A lab's values where it leaves some to be worked out. */
  settle?(config: Config): Config;
}

const { payloadOctets, kaiserBeta } = paramsOf(packetLab);

export const UWB: Family = {
  title: 'the UWB profile',
  params: {
    ...profileParams,
    format: paramsOf(linkLab).format,
    ...{ payloadOctets, kaiserBeta },
    stitching: paramsOf(sessionLab).stitching,
  },
  labs: [packetLab, linkLab, cirLab, stitchingLab, roomLab, sessionLab],
  adapters: {
    [linkLab.id]: {
      read: ({ message }, idle) =>
        idle.includes('message') ? {} : { payloadOctets: String(message).length },
      write({ payloadOctets }, { message }) {
        const [text, octets] = [String(message), Number(payloadOctets ?? String(message).length)];
        const length = Math.min(octets, MAX_MESSAGE_OCTETS);
        return { message: text.padEnd(length, ` ${text}`).slice(0, length) };
      },
    },
    [stitchingLab.id]: { read: () => ({ stitching: true }) },
  },
  settle(config) {
    const { subWindow, gapTaps } = profileOf(config);
    return 'subWindow' in config ? { ...config, subWindow, gapTaps } : config;
  },
};

type Point = { x: number; y: number };

const PLACES = 48;

/** On a ring inside the walls, as far from the others as can be. */
function freePlace({ widthM, depthM, targets }: Config, devices: Point[]): Point {
  const taken = [...devices, ...(targets as Point[])];
  const room = ({ x, y }: Point) => Math.min(...taken.map((one) => Math.hypot(one.x - x, one.y - y)));
  const along = (sideM: unknown, share: number) => Number((Number(sideM) * (0.5 + 0.4 * share)).toFixed(1));
  return indices(PLACES)
    .map((n) => (2 * Math.PI * n) / PLACES)
    .map((angle) => ({ x: along(widthM, Math.cos(angle)), y: along(depthM, Math.sin(angle)) }))
    .reduce((best, one) => (room(one) > room(best) ? one : best));
}

export const EDMG: Family = {
  title: 'the EDMG PPDU',
  params: edmgParams,
  labs: [edmgLab, radarLab],
  adapters: {
    [radarLab.id]: {
      read: ({ devices }, idle) =>
        idle.includes('devices') ? {} : { stations: (devices as Point[]).length - 1 },
      write({ stations }, config) {
        const devices = (config.devices as Point[]).slice(0, Number(stations) + 1);
        while (devices.length <= Number(stations)) devices.push(freePlace(config, devices));
        return { devices };
      },
    },
  },
};

/** What has no effect in a lab is not there. */
function valuesIn({ params, adapters, settle }: Family, lab: Lab, config: Config, hasFile: boolean): Config {
  const idle: string[] = lab.unused?.(config, hasFile) ?? [];
  const own = Object.entries(settle?.(config) ?? config).filter(
    ([key]) => key in params && !idle.includes(key),
  );
  return { ...Object.fromEntries(own), ...adapters[lab.id]?.read(config, idle) };
}

const factsOf = ({ params }: Family, values: Config): Facts =>
  new Map(
    Object.entries(params).flatMap(([key, param]) =>
      key in values ? [[key, { label: param.label, text: textOf(param, values[key]) }]] : [],
    ),
  );

/** Enough for the profile's packets and reports, and never fewer than the lab had. */
function slotsFor(lab: Lab, config: Config): Config {
  const profile = profileOf(config);
  const [overlong] = packetFitRules(
    packetChips(profile, packetsOf(profile)[0].length),
    Number(config.slotRstu),
  );
  const slotRstu = Number(overlong?.fix?.patch.slotRstu ?? config.slotRstu);
  if (config.reportSlots === 'auto' || config.reportBand === 'out')
    return { slotRstu, ...roundFor(lab, config) };
  const reportSlots = Math.max(Number(config.reportSlots), reportsOf(profile, slotRstu)[0].slots);
  const hasGrown = reportSlots !== config.reportSlots;
  return { slotRstu, reportSlots, ...roundFor(lab, { ...config, reportSlots }, hasGrown) };
}

function roundFor(lab: Lab, config: Config, hasGrown = false): Config | undefined {
  if (lab !== sessionLab || !(config.stitching || hasGrown)) return undefined;
  const { transmissions } = profileOf(config);
  return lab.follow?.({ ...config, stitching: true, transmissions }, 'stitching', config);
}

export function offerTo(family: Family, lab: Lab, values: Config, before: Config): Offer & Taken {
  const carried = configFor(
    lab,
    { ...before, ...values, ...family.adapters[lab.id]?.write?.(values, before) },
    [],
  );
  const followed = 'slotRstu' in carried ? slotsFor(lab, carried) : {};
  const config = configFor(lab, { ...carried, ...followed }, Object.keys(family.params));
  const read = (one: Config) => valuesIn(family, lab, one, false);
  // A sub-window that was left open stays so, if it comes to the same.
  if (before.subWindow === 'auto' && sameJson(read({ ...config, subWindow: 'auto' }), read(config)))
    config.subWindow = 'auto';
  const suited = movedIn(lab, before, config, Object.keys(followed));
  return {
    lab: lab.id,
    config,
    report: reportOf(factsOf(family, values), factsOf(family, read(config)), suited),
  };
}

/** The target keeps its scene, and whatever the source does not know. */
export function sensingSubjects(
  id: string,
  config: Config,
  hasFile: boolean,
  configOf: ConfigOfLab,
): Subject[] {
  return [UWB, EDMG].flatMap((family) => {
    const source = family.labs.find((lab) => lab.id === id);
    if (!source) return [];
    const values = valuesIn(family, source, config, hasFile);
    const offers = family.labs
      .filter((lab) => lab !== source)
      .map((lab) => offerTo(family, lab, values, configOf(lab)));
    return [{ title: family.title, cautions: [], offers }];
  });
}
