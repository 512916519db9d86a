import { info, type Finding } from '../../../core/finding';
import { count } from '../../../core/words';
import { Framing, locatedOf } from '../../../files/capture/framing';
import { valueOf, type Capture } from '../../../files/capture/pages';
import { channelAt } from '../../spec/channel-numbers';
import type { ElementSet } from '../../spec/elements/read';
import { ASSUMED } from '../../spec/elements/sources';
import { macAddress } from '../../spec/frames/fields';
import { findSenders, MAX_SENDERS, TELLING, type Sender } from './device-index';
import { MLD_FEATURES, ownProfiles, traitsOf } from './device-traits';
import { rowOf } from './dissect';
import { elementsOf } from './elements';
import type { CaptureConfig } from './lab';
import { describeRadio } from './radio';
import { PHYS } from './summary';

const MAX_DEVICES = 500;

const GENERATION_OF_PHY: Record<string, number | undefined> = {
  HT: 4,
  VHT: 5,
  HE: 6,
  EHT: 7,
  UHR: 8,
  'UHR ELR': 8,
};
const [TO_DS, FROM_DS] = [1, 2];
const ROLES = ['AP', 'client', null] as const;

type Draft = CaptureConfig['uhrDraft'];

export interface Device extends ReturnType<typeof traitsOf> {
  address: string;
  /** Null for a mesh or ad hoc station, or if its frames do not tell. */
  role: (typeof ROLES)[number];
  /** Of a client: the AP that it last asked to join, or sent data to. */
  ap: string | null;
  /** How many it sent. */
  frames: number;
  /** The numbers of the frames whose elements describe it. */
  describedBy: number[];
}

/** A device that another's profile tells of: a nontransmitted BSSID, or a link of the same MLD. */
interface Reported {
  device: Device;
  isBss: boolean;
}

/** The last frame of each telling kind. */
function framesOf(capture: Capture, { last }: Sender, draft: Draft) {
  return TELLING.flatMap((kind, n) => {
    if (last[n] < 0) return [];
    // All of `dissect` would cost more than the pass over the index.
    const [json, bytes] = [rowOf(capture, last[n]), capture.bytesOf(last[n])];
    const framing = new Framing().read(locatedOf(bytes, valueOf(capture, 'link', last[n]), json.length));
    const [mpdu, withoutFcs] = [framing.mpduOf(bytes, bytes.length), framing.mpduOf(bytes)];
    const elements = elementsOf({ json, mpdu, withoutFcs, sentOctets: framing.sentOctets }, draft);
    return { kind, ...json, framing, ds: withoutFcs[1] & 3, ...elements };
  });
}

type Told = ReturnType<typeof framesOf>[number];

function roleOf({ kind, ds, fixed }: Told): Device['role'] | undefined {
  if (kind === 'Data') return ds === FROM_DS ? 'AP' : ds === TO_DS ? 'client' : undefined;
  // The ESS bit of the Capability Information is 0 in a mesh or an ad hoc network.
  if (kind === 'Beacon' && fixed && !(fixed[10] & 1)) return null;
  return kind.endsWith('Request') ? 'client' : 'AP';
}

function describe(capture: Capture, sender: Sender, draft: Draft): [Device, ...Reported[]] {
  const told = framesOf(capture, sender, draft);
  const role = told.map(roleOf).find((found) => found !== undefined) ?? null;
  const isAp = role !== 'client';
  const own = told.filter(({ kind, set }) => set && kind.endsWith('Request') !== isAp);
  // A client that has joined may have probed in another band, with other capabilities.
  const used = isAp ? own : own.slice(0, 1);
  const sets = used.map(({ set }) => set as ElementSet);
  const joined = told.find(
    ({ kind, ds }) => kind === 'Association Request' || (kind === 'Data' && ds === TO_DS),
  );
  const address = macAddress(sender.address);
  const radio = told.length ? describeRadio(told[0].framing, told[0].phy) : undefined;
  const traits = traitsOf(sets, { address, isAp, ...channelAt(radio?.frequencyMhz) });
  const sent = PHYS.flatMap((phy, n) => ((sender.phys >> n) & 1 && GENERATION_OF_PHY[phy ?? '']) || []);
  const device: Device = {
    address,
    role,
    ap: (!isAp && joined?.ra) || null,
    ...traits,
    // A Probe Request names a network that is only looked for.
    ssid: used[0]?.kind === 'Probe Request' ? null : traits.ssid,
    generation: Math.max(traits.generation ?? 0, ...sent) || null,
    bssColor: traits.bssColor ?? (sender.bssColor < 0 ? null : sender.bssColor),
    frames: sender.frames,
    describedBy: used.map(({ number }) => number),
  };
  const others = used.flatMap(({ set, number }) =>
    (set?.profiles ?? []).flatMap((profile): Reported[] => {
      const isLink = profile.linkId !== undefined;
      if (!profile.address || (isLink && !(set && ownProfiles(set).includes(profile)))) return [];
      const place = isLink
        ? { bandGhz: null, channel: null }
        : { bandGhz: device.bandGhz, channel: device.channel };
      const its = traitsOf([profile], {
        address: profile.address,
        isAp,
        apMldId: profile.bssidIndex,
        ...place,
      });
      const ofMld = {
        mldAddress: device.mldAddress,
        links: device.links,
        wifi7: [...new Set([...device.wifi7.filter((name) => MLD_FEATURES.includes(name)), ...its.wifi7])],
      };
      const other = {
        address: profile.address,
        role,
        ap: null,
        ...its,
        ...(isLink && ofMld),
        frames: 0,
        describedBy: [number],
      };
      return [{ device: other, isBss: !isLink }];
    }),
  );
  return [device, ...others];
}

/** Fills in what a device's own frames leave open. */
function complete(device: Device, reported: Device | undefined, ap: Device | undefined): Device {
  const isBlank = !device.describedBy.length;
  const { frames, bandGhz, channel, generation } = device;
  const all =
    isBlank && reported
      ? {
          ...reported,
          frames,
          ap: device.ap,
          bandGhz: reported.bandGhz ?? bandGhz,
          channel: reported.channel ?? channel,
          generation: reported.generation ?? generation,
        }
      : device;
  // A client does not name the link that it associates on, but its AP does.
  const linkId = ap?.links.find(({ address }) => address === ap.address)?.linkId ?? null;
  return {
    ...all,
    ...(ap?.channel && { bandGhz: ap.bandGhz ?? all.bandGhz, channel: ap.channel }),
    // An Association Response, which may be all that a nontransmitted BSSID sends, has no SSID.
    ssid: all.ssid ?? reported?.ssid ?? ap?.ssid ?? null,
    bssColor: ap?.bssColor ?? all.bssColor ?? device.bssColor,
    links: all.links.map((link) => ({
      ...link,
      linkId: link.linkId ?? (link.address === all.address ? linkId : null),
      channel: link.channel ?? ap?.links.find((its) => its.linkId === link.linkId)?.channel ?? null,
    })),
  };
}

function survey(capture: Capture, draft: Draft) {
  const { senders, isFull } = findSenders(capture);
  // Phones probe from ever new addresses, so those that do nothing else come last.
  const rank = ({ last }: Sender) => [...last, 0].findIndex((frame) => frame >= 0);
  const chosen = senders.toSorted((a, b) => rank(a) - rank(b) || b.frames - a.frames).slice(0, MAX_DEVICES);
  const described = chosen.map((sender) => describe(capture, sender, draft));
  const reported = new Map(
    described.flatMap(([, ...others]) => others.reverse().map((one) => [one.device.address, one] as const)),
  );
  const byAddress = new Map(described.map(([device]) => [device.address, device]));
  // A nontransmitted BSSID is a network even if it sends nothing. Another link is only one of `links` until it does.
  const silent = [...reported.values()]
    .filter((one) => one.isBss && !byAddress.has(one.device.address))
    .map(({ device }) => device);
  const apOf = ({ ap }: Device) => {
    const [own, told] = ap ? [byAddress.get(ap), reported.get(ap)?.device] : [];
    const known = own ? complete(own, told, undefined) : told;
    return known?.describedBy.length ? known : undefined;
  };
  const devices = [...byAddress.values(), ...silent]
    .slice(0, MAX_DEVICES)
    .map((device) => complete(device, reported.get(device.address)?.device, apOf(device)))
    .sort((a, b) => ROLES.indexOf(a.role) - ROLES.indexOf(b.role) || b.frames - a.frames);
  const deviceCount = senders.length + silent.length;
  const findings: Finding[] = [];
  if (deviceCount > MAX_DEVICES) {
    const all = isFull ? `more than ${count(MAX_SENDERS, 'device')}` : count(deviceCount, 'device');
    findings.push(
      info(
        'devices',
        `Of ${all}, ${MAX_DEVICES} are listed: APs first, then the clients that joined or sent most.`,
        ASSUMED.devices,
      ),
    );
  }
  return { deviceCount, devices, findings };
}

const surveys = new WeakMap<Capture, Partial<Record<Draft, ReturnType<typeof survey>>>>();

/** The APs and clients of a whole capture, one for each address that sends. */
export function devicesOf(capture: Capture, draft: Draft) {
  const known = surveys.get(capture) ?? {};
  surveys.set(capture, known);
  return (known[draft] ??= survey(capture, draft));
}
