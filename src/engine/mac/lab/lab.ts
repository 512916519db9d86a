import { defineLab } from '../../core/lab';
import { ASSUMED as FRAMES } from '../../wifi/spec/frames/sources';
import { ASSUMED } from '../sources';
import { FEATURE_IDS, helpsIn, SCENARIO_TITLES, type ScenarioId } from './catalogue';
import { ACCESS, RADIO, READERS, unusedKeys } from './keys';
import { params } from './params';

function presetOf(scenario: ScenarioId, variant: 1 | 2) {
  const title = SCENARIO_TITLES[scenario];
  return {
    title: helpsIn(scenario, variant) ? title : `${title}, where it does not help`,
    config: {
      ...(scenario !== params.scenario.default && { scenario }),
      ...(variant === 2 && { variant }),
      // Three runs are too few to tell its tails apart.
      ...(scenario === 'p-edca' && variant === 1 && { seeds: 8 }),
    },
  };
}

const OWN_LISTS = { aps: [], clients: [], flows: [], traceRun: 1, traceFromMs: 0 };

export const macLab = defineLab(params, {
  id: 'mac',
  title: 'Wi-Fi MAC',
  standard: '802.11bn',
  summary:
    'The same traffic with a Wi-Fi 8 feature off and on, event by event. Click an event to see why it happened.',
  sections: [
    { title: 'Compare', keys: ['scenario', 'variant', 'features', 'stations', 'rateMbps'] },
    { title: 'Feature settings', keys: READERS.flatMap(([keys]) => keys) },
    { title: 'Topology and traffic', keys: ['aps', 'clients', 'flows'] },
    { title: 'PPDUs', keys: RADIO, folded: true },
    { title: 'Channel access', keys: ACCESS, folded: true },
    {
      title: 'Runs',
      keys: ['durationMs', 'seeds', 'seed', 'traceEvents', 'traceRun', 'traceFromMs'],
      folded: true,
    },
  ],
  presets: [
    ...FEATURE_IDS.flatMap((id) =>
      (helpsIn(id, 1) ? ([1, 2] as const) : ([2, 1] as const)).map((variant) => presetOf(id, variant)),
    ),
    presetOf('saturation', 1),
  ],
  firstCurves: [
    ['ppduLimitUs=400:2000:400', 'on.p99Ms.mean'],
    ['stations=5:25:5', 'on.throughputMbps.mean'],
  ],
  assumptions: [...Object.values(ASSUMED), ...Object.values(FRAMES)],
  unused: unusedKeys,
  follow({ scenario }, key, before) {
    if (key !== 'scenario') return key === 'variant' ? OWN_LISTS : {};
    // Whether it helps stays as it was.
    const isFirst =
      scenario === 'saturation' || helpsIn(scenario, 1) === helpsIn(before.scenario, before.variant);
    return { features: [], variant: isFirst ? (1 as const) : (2 as const), ...OWN_LISTS };
  },
  load: () => import('./run'),
});
