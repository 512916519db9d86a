import { defineLab } from '../../core/lab';
import { ASSUMED as FRAMES } from '../../wifi/spec/frames/sources';
import { ASSUMED } from '../sources';
import { featuresOf, SCENARIO_TITLES, type FeatureId, type ScenarioId } from './catalogue';
import { params, type MacConfig } from './params';

type Key = keyof MacConfig;

const MULTI_AP: FeatureId[] = ['co-tdma', 'co-sr', 'co-bf', 'co-rtwt'];

/** The keys of features, and the features that read them. */
const READERS: [Key[], FeatureId[]][] = [
  [['npcaThresholdUs', 'npcaDelayUs', 'npcaBackDelayUs', 'npcaUplink'], ['npca']],
  [['pedcaRetries'], ['p-edca']],
  [['paddingUs'], ['dso', 'dps', 'multi-link']],
  [['dbeBandwidth', 'dbeBeacons'], ['dbe']],
  [['cotdmaOwnPercent'], ['co-tdma']],
  [['cosrMode', 'cosrSinrDb'], ['co-sr']],
  [
    ['cobfSounding', 'cobfSoundingMs', 'cobfCoherenceMs', 'cobfPrecorrection', 'cobfExtendedTimeout'],
    ['co-bf'],
  ],
  [['mapcProtected', 'teardownMs'], MULTI_AP],
  [
    ['wakeIntervalMs', 'awakePercent'],
    ['twt', 'ap-power-save'],
  ],
  [
    ['coexPeriodUs', 'coexPercent'],
    ['duo', 'puo', 'limited'],
  ],
  [['limitedMcs', 'limitedPpduUs'], ['limited']],
  [['scanMs', 'roamWaitMs', 'roamTimeoutMs', 'drainMs', 'roamNewKey'], ['roaming']],
  [['l4sThresholdUs'], ['l4s']],
];

function unused(config: MacConfig): Key[] {
  const { compared, baseline } = featuresOf(config);
  const isPlain = config.scenario === 'saturation';
  const used: string[] = [...compared, ...baseline, config.scenario];
  if (config.clients.some(({ coexistence }) => coexistence !== 'none')) used.push('duo');
  if (config.clients.some(({ speedMps }) => speedMps)) used.push('roaming');
  const lists = (['aps', 'clients', 'flows'] as const).filter(
    (key) => isPlain || !(config.aps.length || config[key].length),
  );
  return [
    ...READERS.flatMap(([keys, readers]) => (readers.some((id) => used.includes(id)) ? [] : keys)),
    ...lists,
    ...(isPlain ? (['ppduLimitUs', 'queuePackets'] as const) : (['stations', 'rateMbps'] as const)),
  ];
}

export const macLab = defineLab(params, {
  id: 'mac',
  title: 'The MAC, running',
  shortTitle: 'MAC',
  standard: '802.11bn',
  summary:
    'The same traffic with a Wi-Fi 8 feature off and on, event by event. Click an event to see why it happened.',
  sections: [
    { title: 'Compare', keys: ['scenario', 'features', 'stations', 'rateMbps'] },
    { title: 'Feature settings', keys: READERS.flatMap(([keys]) => keys) },
    { title: 'Topology and traffic', keys: ['aps', 'clients', 'flows'] },
    {
      title: 'Runs',
      keys: ['durationMs', 'seeds', 'seed', 'traceEvents', 'ppduLimitUs', 'queuePackets'],
      folded: true,
    },
  ],
  presets: Object.entries(SCENARIO_TITLES).map(([scenario, title]) => ({
    title,
    config: scenario === params.scenario.default ? {} : { scenario: scenario as ScenarioId },
  })),
  assumptions: [...Object.values(ASSUMED), ...Object.values(FRAMES)],
  unused,
  follow: (_, key) => (key === 'scenario' ? { features: [], aps: [], clients: [], flows: [] } : {}),
  load: () => import('./run'),
});
