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

const restrict = (files, patterns) => ({
  files: [files],
  ignores: ['**/*.test.ts'],
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
});

export default defineConfig(
  { ignores: ['dist', 'test-results', 'playwright-report', '**/*.generated.ts'] },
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
  restrict('src/workers/**/*.ts', [layers('components', 'state', 'cli'), noReact, noNode]),
  restrict('src/state/**/*.ts', [layers('components', 'cli'), noRun, noNode]),
  restrict('src/components/**/*.{ts,tsx}', [layers('workers', 'cli'), noRun, noNode]),
  restrict('src/cli/**/*.ts', [layers('components', 'state', 'workers'), noReact]),
);
