import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const layers = (...names) => ({
  regex: `^\\..*/(${names.join('|')})(/|$)`,
  message: 'Imports point inward: components, state, workers, engine; and cli, engine.',
});
const noReact = { regex: '^(react|zustand|d3-(?!dsv))', message: 'This layer does not draw.' };
const noNode = { regex: '^node:', message: 'This layer also runs in the browser.' };
const noStandard = { regex: '/(uwb|edmg|wifi|mac|sig)/', message: 'Shared blocks import no standard.' };
const noRun = {
  regex: '/engine/(.*/run|dsp/.*|coding/.*|radar/.*|channel/multipath|bits/(decode|encode|input))$',
  allowTypeImports: true,
  message: 'Signals and bits are computed in the worker.',
};
const engine = [layers('components', 'state', 'workers', 'cli'), noReact, noNode];

/** In `wifi`, each folder imports only those before it: spec, ppdu, tx and rx, labs. */
const wifiLayers = (...names) => ({
  regex: `^(\\.\\./)+(wifi/)?(${names.join('|')})/`,
  message:
    'Wi-Fi imports point from labs to tx and rx, to ppdu, to spec. Neither tx nor rx imports the other.',
});
const WIFI_LABS = ['capture', 'dru', 'elr', 'ldpc', 'link', 'preamble'];
const otherLabs = (own) => ({
  regex: `^\\.\\.?/(\\.\\./)*(labs/)?(${WIFI_LABS.filter((lab) => lab !== own).join('|')})/`,
  message: 'No Wi-Fi lab imports another. Move what they share to ppdu, tx, rx or beside the labs.',
});

const restrict = (files, patterns) => ({
  files: [files],
  ignores: ['**/*.test.ts'],
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
});

export default defineConfig(
  { ignores: ['dist', 'test-results', 'playwright-report', 'bench/.cache', '**/*.generated.ts'] },
  js.configs.recommended,
  typescript.configs.strict,
  { rules: { eqeqeq: 'error', 'max-lines': ['error', 400] } },
  { files: ['**/*.js'], languageOptions: { globals: globals.node } },
  { files: ['src/components/**'], ...reactHooks.configs.flat.recommended, ignores: ['**/*.css'] },
  {
    files: ['src/engine/**/*.ts'],
    rules: {
      'no-restricted-properties': [
        'error',
        { object: 'Math', property: 'random', message: 'Use the seeded generator in dsp/random.' },
      ],
    },
  },
  restrict('src/engine/**/*.ts', engine),
  restrict('src/engine/{core,bits,dsp,coding,channel,radar}/**/*.ts', [...engine, noStandard]),
  restrict('src/engine/wifi/spec/**/*.ts', [...engine, wifiLayers('ppdu', 'tx', 'rx', 'labs')]),
  restrict('src/engine/wifi/ppdu/**/*.ts', [...engine, wifiLayers('tx', 'rx', 'labs')]),
  restrict('src/engine/wifi/tx/**/*.ts', [...engine, wifiLayers('rx', 'labs')]),
  restrict('src/engine/wifi/rx/**/*.ts', [...engine, wifiLayers('tx', 'labs')]),
  restrict('src/engine/wifi/labs/*.ts', [...engine, otherLabs()]),
  WIFI_LABS.map((lab) => restrict(`src/engine/wifi/labs/${lab}/**/*.ts`, [...engine, otherLabs(lab)])),
  restrict('src/engine/mac/**/*.ts', [
    ...engine,
    { regex: '/wifi/(tx|rx|labs)/', message: 'The MAC takes its PPDUs from wifi/ppdu.' },
  ]),
  restrict('src/workers/**/*.ts', [layers('components', 'state', 'cli'), noReact, noNode]),
  restrict('src/state/**/*.ts', [layers('components', 'cli'), noRun, noNode]),
  restrict('src/components/**/*.{ts,tsx}', [layers('workers', 'cli'), noRun, noNode]),
  restrict('src/cli/**/*.ts', [layers('components', 'state', 'workers'), noReact]),
);
