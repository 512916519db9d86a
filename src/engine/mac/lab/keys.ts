import { featuresOf, type FeatureId } from './catalogue';
import type { ClientSpec, MacConfig } from './params';

// Which keys a config reads.

type Key = keyof MacConfig;

const MULTI_AP: FeatureId[] = ['co-tdma', 'co-sr', 'co-bf', 'co-rtwt'];

/**
 * The keys of features, and what reads them: features, clients that move, and clients that share their antenna. A run is
 * kept while only keys change that it does not read, so no reader may be missing.
 */
export const READERS: [Key[], (FeatureId | 'moving' | 'sharing')[]][] = [
  [['npcaThresholdUs', 'npcaDelayUs', 'npcaBackDelayUs', 'npcaUplink'], ['npca']],
  [['pedcaRetries', 'pedcaSignals'], ['p-edca']],
  [['modeOffMs'], ['dps', 'duo']],
  [['duoStandalone'], ['duo']],
  [['paddingUs'], ['dso', 'dps', 'multi-link']],
  [['dbeBandwidth', 'dbeBeacons'], ['dbe']],
  [['cotdmaOwnPercent', 'cotdmaReturn'], ['co-tdma']],
  [['cortwtPersistence'], ['co-rtwt']],
  [['obssPdDbm'], ['obss-pd']],
  [['cosrMode', 'cosrSinrDb'], ['co-sr']],
  [
    ['cobfSoundingMs', 'cobfCoherenceMs'],
    ['co-bf', 'mu-mimo'],
  ],
  [['cobfSounding', 'cobfReports', 'cobfPrecorrection', 'cobfExtendedTimeout'], ['co-bf']],
  [['mapcProtected', 'mapcOverDs', 'teardownMs'], MULTI_AP],
  [
    ['wakeIntervalMs', 'awakePercent'],
    ['twt', 'ap-power-save'],
  ],
  [
    ['coexPeriodUs', 'coexPercent'],
    ['duo', 'puo', 'limited', 'sharing'],
  ],
  [['limitedMcs', 'limitedPpduUs'], ['limited']],
  [['scanMs'], ['moving']],
  [
    [
      'roamWaitMs',
      'roamTimeoutMs',
      'drainMs',
      'roamNewKey',
      'roamCandidates',
      'roamThrough',
      'roamContext',
      'roamEarlyEnd',
    ],
    ['roaming'],
  ],
  [['scsQosMap'], ['scs']],
  [['shortQueuePackets'], ['short-queue']],
  [['l4sThresholdUs'], ['l4s']],
];

const keysUnreadBy = (used: string[]) =>
  READERS.flatMap(([keys, readers]) => (readers.some((id) => used.includes(id)) ? [] : keys));

export const RADIO: Key[] = ['mcs', 'streams', 'dataPpdu', 'giUs', 'ppduLimitUs', 'ampduOctets', 'maxMpdus'];
export const ACCESS: Key[] = [
  'edca',
  'apEdca',
  'eifs',
  'txnav',
  'retryLimit',
  'asksAfterLoss',
  'bandwidthFallback',
  'queuePackets',
  'beacons',
];

/** The keys of features that one side does not read, with these features and clients. */
export function unreadKeys(features: FeatureId[], clients: ClientSpec[]): Key[] {
  const used: string[] = [...features];
  if (clients.some(({ speedMps }) => speedMps)) used.push('moving');
  if (clients.some(({ coexistence }) => coexistence !== 'none')) used.push('sharing');
  return keysUnreadBy(used);
}

export function unusedKeys(config: MacConfig): Key[] {
  const { compared, baseline, rivals } = featuresOf(config);
  const isPlain = config.scenario === 'saturation';
  const used: string[] = [...compared, ...baseline, ...rivals];
  // What the scenario's own clients do holds with any features.
  const isOwn = !config.aps.length && !config.clients.length;
  if (isOwn && ['duo', 'puo', 'limited'].includes(config.scenario)) used.push('duo');
  if (
    isOwn &&
    !baseline.includes('fast-transition') &&
    ['roaming', 'fast-transition'].includes(config.scenario)
  )
    used.push('moving');
  if (config.clients.some(({ coexistence }) => coexistence !== 'none')) used.push('duo');
  if (config.clients.some(({ speedMps }) => speedMps)) used.push('moving');
  const lists = (['aps', 'clients', 'flows'] as const).filter(
    (key) => isPlain || !(config.aps.length || config[key].length),
  );
  return [
    ...keysUnreadBy(used),
    ...lists,
    ...(isPlain
      ? [...RADIO, ...ACCESS.filter((key) => key !== 'eifs'), 'variant' as const]
      : (['stations', 'rateMbps'] as const)),
  ];
}
