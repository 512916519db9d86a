interface Entry {
  title: string;
  group: string;
  /** Earlier features that it builds on. They are on with it and without it. */
  needs?: readonly string[];
}

const entry = (group: string, title: string, ...needs: string[]): Entry => ({ group, title, needs });

export const FEATURES = {
  npca: entry('Access', 'Non-primary channel access'),
  'p-edca': entry('Access', 'Prioritised EDCA'),
  dso: entry('Access', 'Dynamic subband operation'),
  dbe: entry('Access', 'Dynamic bandwidth expansion'),
  'co-tdma': entry('Multi-AP', 'Co-TDMA'),
  'co-sr': entry('Multi-AP', 'Co-SR'),
  'co-bf': entry('Multi-AP', 'Co-BF'),
  'co-rtwt': entry('Multi-AP', 'Co-RTWT', 'rtwt'),
  dps: entry('Power and coexistence', 'Dynamic power save'),
  'cross-link': entry('Power and coexistence', 'Cross-link power save', 'multi-link', 'link-doze'),
  'ap-power-save': entry('Power and coexistence', 'AP power save'),
  'twt-no-traffic': entry('Power and coexistence', 'TWT no-traffic indication', 'twt'),
  duo: entry('Power and coexistence', 'Dynamic unavailability'),
  puo: entry('Power and coexistence', 'Periodic unavailability'),
  limited: entry('Power and coexistence', 'Limited operation'),
  roaming: entry('Roaming and latency', 'Seamless roaming'),
  'low-latency': entry('Roaming and latency', 'Low-latency indication'),
  ebsr: entry('Roaming and latency', 'Enhanced BSR', 'triggered'),
  scs: entry('Roaming and latency', 'SCS and TID mapping'),
  l4s: entry('Roaming and latency', 'L4S marking'),
  'p2p-sharing': entry('Roaming and latency', 'TXOP sharing for peers'),
  'p2p-channel': entry('Roaming and latency', 'One off-channel for peers', 'off-channel'),
  rts: entry('Before Wi-Fi 8', 'RTS and CTS'),
  triggered: entry('Before Wi-Fi 8', 'Triggered uplink'),
  'multi-link': entry('Before Wi-Fi 8', 'A second link'),
  twt: entry('Before Wi-Fi 8', 'Target wake time'),
  rtwt: entry('Before Wi-Fi 8', 'Restricted TWT'),
  'link-doze': entry('Before Wi-Fi 8', 'A dozing second link', 'multi-link'),
  'off-channel': entry('Before Wi-Fi 8', 'An off-channel for peers'),
};

export type FeatureId = keyof typeof FEATURES;

export const FEATURE_IDS = Object.keys(FEATURES) as FeatureId[];

/** Each feature has a scenario of its name. */
export type ScenarioId = FeatureId | 'saturation';

export const SCENARIO_TITLES = Object.fromEntries([
  ...FEATURE_IDS.map((id) => [id, FEATURES[id].title]),
  ['saturation', 'Saturated 802.11a'],
]) as Record<ScenarioId, string>;

/** The features that are compared, and those that are on both with and without them. */
export function featuresOf({ scenario, features }: { scenario: ScenarioId; features: FeatureId[] }) {
  const compared = features.length || scenario === 'saturation' ? [...new Set(features)] : [scenario];
  const needed = compared.flatMap((id) => FEATURES[id].needs as FeatureId[]);
  return { compared, baseline: [...new Set(needed)].filter((id) => !compared.includes(id)) };
}
