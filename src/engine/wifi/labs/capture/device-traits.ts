import type { Values } from '../../../bits/format';
import { BASIC } from '../../spec/elements/multi-link';
import { CODE } from '../../spec/elements/names';
import { olderCapabilities, olderOperation, reportedLinks } from '../../spec/elements/older';
import type { ElementSet } from '../../spec/elements/read';

// What a device's elements say of it.

export interface Link {
  linkId: number | null;
  address: string | null;
  channel: number | null;
}

const GENERATIONS = [
  [8, CODE.uhrCapabilities, CODE.uhrOperation],
  [7, CODE.ehtCapabilities, CODE.ehtOperation],
  [6, CODE.heCapabilities, CODE.heOperation],
  [5, CODE.vhtCapabilities, CODE.vhtOperation],
  [4, CODE.htCapabilities, CODE.htOperation],
];

const numberIn = (values: Values, name: string) =>
  typeof values[name] === 'number' ? values[name] : undefined;
const named = (features: Record<string, unknown>) => Object.keys(features).filter((name) => features[name]);
const hasAny = (values: Values, pattern: RegExp) =>
  Object.keys(values).some((name) => pattern.test(name) && values[name]);

/** The values of each element in the first of the frames that has it. */
const valuesIn = (sets: ElementSet[], key: string) =>
  (sets.find(({ json }) => json[key])?.json[key] ?? {}) as Values;

/** They hold for all the links of an MLD. */
export const MLD_FEATURES = ['MLO', 'EMLSR', 'EMLMR', 'TTLM'];

function features(sets: ElementSet[], mld: Values) {
  const [eht, ehtOperation, uhr, uhrOperation, smd] = [
    'ehtCapabilities',
    'ehtOperation',
    'uhrCapabilities',
    'uhrOperation',
    'smdInformation',
  ].map((key) => valuesIn(sets, key));
  return {
    wifi7: named({
      MLO: mld.mldAddress,
      EMLSR: mld.emlsr,
      EMLMR: mld.emlmr,
      TTLM: mld.tidToLinkMapping,
      '320 MHz': eht.supports320,
      '4096-QAM': eht.streamsAtMcs13,
      Punctured: (ehtOperation.punctured as number[] | undefined)?.length,
      'R-TWT': eht.restrictedTwt,
      TXS: eht.txsMode1 || eht.txsMode2,
      EPCS: eht.epcs,
    }),
    wifi8: named({
      NPCA: uhr.npca || uhrOperation.npcaEnabled,
      DPS: uhr.dps || uhrOperation.dpsEnabled,
      DSO: uhr.dso,
      DBE: uhr.dbe || uhrOperation.dbeEnabled,
      'P-EDCA': uhr.pEdca || uhrOperation.pEdcaEnabled,
      DUO: uhr.duo,
      ELR: uhr.elrTx || uhr.elrRx || uhrOperation.elrRx,
      DRU: hasAny(uhr, /^dru\d/),
      '2xLDPC': uhr.ldpc2xTx || uhr.ldpc2xRx,
      UEQM: uhr.ueqmTxNss || uhr.ueqmRxNss,
      IM: uhr.imTx || uhr.imRx,
      'Co-BF': uhr.coBf,
      'Co-SR': uhr.coSr || uhr.coSrMode1 || uhr.coSrMode2,
      SMD: smd.smdId,
    }),
  };
}

const primaryOf = (sets: ElementSet[]) =>
  numberIn(valuesIn(sets, 'heOperation'), 'primaryChannel') ??
  olderOperation(sets.flatMap(({ elements }) => elements)).channel;

/** Its own Basic Multi-Link element, and not one that reports another MLD. */
const isOwnMld = (values: Values, apMldId: number) =>
  values.type === BASIC && (values.apMldId ?? apMldId) === apMldId;

/** The profiles of the other links of the sender's own MLD. */
export const ownProfiles = (set: ElementSet, apMldId = 0) =>
  set.profiles.filter(
    ({ holder, linkId }) => linkId !== undefined && isOwnMld(holder.word?.values ?? {}, apMldId),
  );

/** The other links that the profiles and the Reduced Neighbor Reports name. */
function otherLinks(sets: ElementSet[], apMldId: number, isAp: boolean): Link[] {
  const reported = isAp ? [...reportedLinks(sets.flatMap(({ elements }) => elements))] : [];
  const links = [
    ...reported.filter((link) => link.apMldId === apMldId),
    ...sets
      .flatMap((set) => ownProfiles(set, apMldId))
      .map((profile) => ({ ...profile, channel: primaryOf([profile]) })),
  ];
  return links
    .filter((link, n) => links.findIndex(({ linkId }) => linkId === link.linkId) === n)
    .map(({ linkId, address, channel }) => ({ linkId: linkId ?? null, address, channel: channel ?? null }));
}

export interface Seen {
  address: string;
  isAp: boolean;
  bandGhz: number | null;
  /** That of the sniffer. */
  channel: number | null;
  /** For a nontransmitted BSSID its index, by which the reports name its MLD. */
  apMldId?: number;
}

/** `sets` are the elements of its frames, from the one that is trusted most. */
export function traitsOf(sets: ElementSet[], { address, isAp, bandGhz, apMldId = 0, ...seen }: Seen) {
  const elements = sets.flatMap((set) => set.elements);
  const [he, eht, ehtOperation] = ['heOperation', 'ehtCapabilities', 'ehtOperation'].map((key) =>
    valuesIn(sets, key),
  );
  const mld =
    sets.map((set) => valuesIn([set], 'multiLink')).find((values) => isOwnMld(values, apMldId)) ?? {};
  const older = olderCapabilities(elements, bandGhz === 2.4);
  const channel = (isAp ? primaryOf(sets) : undefined) ?? seen.channel;
  const widthMhz = isAp
    ? (numberIn(ehtOperation, 'widthMhz') ?? numberIn(he, 'widthMhz') ?? olderOperation(elements).widthMhz)
    : eht.supports320 && (bandGhz ?? 6) === 6
      ? 320
      : older?.widthMhz;
  const own = { linkId: numberIn(mld, 'linkId') ?? null, address, channel };
  // Vendors send VHT elements at 2.4 GHz, where there is no VHT.
  const generations = GENERATIONS.filter(([generation]) => generation !== 5 || bandGhz !== 2.4);
  return {
    ssid: (sets.map(({ json }) => json.ssid).find(Boolean) ?? sets[0]?.json.ssid ?? null) as string | null,
    generation:
      generations.find(([, ...codes]) => elements.some(({ code }) => codes.includes(code)))?.[0] ?? null,
    bandGhz: he.has6GhzInfo ? 6 : bandGhz,
    channel,
    widthMhz: widthMhz ?? null,
    punctured: (ehtOperation.punctured ?? []) as number[],
    bssColor: numberIn(he, 'bssColor') ?? null,
    streams: numberIn(eht, 'maxStreams') || older?.streams || null,
    mldAddress: (mld.mldAddress ?? null) as string | null,
    links: mld.mldAddress
      ? [own, ...otherLinks(sets, apMldId, isAp).filter(({ linkId }) => linkId !== own.linkId)]
      : [],
    ...features(sets, mld),
  };
}
