interface Entry {
  title: string;
  group: string;
  /** Earlier features that it builds on. They are on with it and without it. */
  needs: readonly string[];
  /** What Wi-Fi 7 could do in its place. Off is run without them and with each, and the best counts. */
  rivals?: readonly string[];
}

const entry = (group: string, title: string, ...needs: string[]): Entry => ({ group, title, needs });

const ENTRIES = {
  npca: entry('Access', 'Non-primary channel access'),
  'p-edca': entry('Access', 'Prioritised EDCA'),
  dso: entry('Access', 'Dynamic subband operation', 'ofdma', 'mu-mimo'),
  dbe: entry('Access', 'Dynamic bandwidth expansion'),
  'co-tdma': entry('Multi-AP', 'Co-TDMA'),
  'co-sr': { ...entry('Multi-AP', 'Co-SR'), rivals: ['obss-pd', 'rts'] },
  'co-bf': { ...entry('Multi-AP', 'Co-BF', 'ofdma', 'mu-mimo'), rivals: ['rts'] },
  'co-rtwt': entry('Multi-AP', 'Co-RTWT', 'rtwt'),
  dps: entry('Power and coexistence', 'Dynamic power save'),
  'cross-link': entry('Power and coexistence', 'Cross-link power save', 'multi-link', 'link-doze'),
  'ap-power-save': entry('Power and coexistence', 'AP power save'),
  'twt-no-traffic': entry('Power and coexistence', 'TWT no-traffic indication', 'twt'),
  duo: entry('Power and coexistence', 'Dynamic unavailability'),
  puo: entry('Power and coexistence', 'Periodic unavailability'),
  limited: entry('Power and coexistence', 'Limited operation'),
  roaming: entry('Roaming and latency', 'Seamless roaming', 'fast-transition'),
  'low-latency': entry('Roaming and latency', 'Low-latency indication'),
  ebsr: entry('Roaming and latency', 'Enhanced BSR', 'triggered'),
  scs: entry('Roaming and latency', 'SCS and TID mapping'),
  l4s: { ...entry('Roaming and latency', 'L4S marking'), rivals: ['short-queue'] },
  'p2p-sharing': entry('Roaming and latency', 'TXOP sharing for peers', 'txs'),
  'p2p-channel': entry('Roaming and latency', 'One off-channel for peers', 'off-channel'),
  rts: entry('Before Wi-Fi 8', 'RTS and CTS'),
  triggered: entry('Before Wi-Fi 8', 'Triggered uplink'),
  'multi-link': entry('Before Wi-Fi 8', 'A second link'),
  twt: entry('Before Wi-Fi 8', 'Target wake time'),
  rtwt: entry('Before Wi-Fi 8', 'Restricted TWT'),
  'link-doze': entry('Before Wi-Fi 8', 'A dozing second link', 'multi-link'),
  'off-channel': entry('Before Wi-Fi 8', 'An off-channel for peers'),
  ofdma: entry('Before Wi-Fi 8', 'Downlink OFDMA'),
  'mu-mimo': entry('Before Wi-Fi 8', 'Downlink MU-MIMO'),
  'obss-pd': entry('Before Wi-Fi 8', 'OBSS-PD spatial reuse'),
  txs: entry('Before Wi-Fi 8', 'Triggered TXOP sharing'),
  'short-queue': entry('Before Wi-Fi 8', 'A short queue'),
  'fast-transition': entry('Before Wi-Fi 8', 'Fast transition'),
};

export type FeatureId = keyof typeof ENTRIES;

export const FEATURES: Record<FeatureId, Entry> = ENTRIES;

export const FEATURE_IDS = Object.keys(FEATURES) as FeatureId[];

/** Each feature has a scenario of its name. */
export type ScenarioId = FeatureId | 'saturation';

export const SCENARIO_TITLES = Object.fromEntries([
  ...FEATURE_IDS.map((id) => [id, FEATURES[id].title]),
  ['saturation', 'Saturated 802.11a'],
]) as Record<ScenarioId, string>;

/** Scenarios whose feature helps in the second case. In all others it helps in the first. */
const HELP_IN_SECOND: ScenarioId[] = ['triggered', 'co-sr', 'roaming', 'l4s', 'p2p-sharing'];

export const helpsIn = (scenario: ScenarioId, variant: number) =>
  HELP_IN_SECOND.includes(scenario) === (variant === 2);

/** The features that are compared, those that are on both with and without them, and those that Off may take instead. */
export function featuresOf({ scenario, features }: { scenario: ScenarioId; features: FeatureId[] }) {
  const compared = features.length || scenario === 'saturation' ? [...new Set(features)] : [scenario];
  const needed = compared.flatMap((id) => FEATURES[id].needs as FeatureId[]);
  const others = (ids: FeatureId[]) => [...new Set(ids)].filter((id) => !compared.includes(id));
  return {
    compared,
    baseline: others(needed),
    rivals: others(compared.flatMap((id) => (FEATURES[id].rivals ?? []) as FeatureId[])),
  };
}
