import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import vue from 'eslint-plugin-vue';
import tseslint from 'typescript-eslint';

const SCIENCE = ['seismic', 'imaging', 'geophysics', 'regularization', 'separable'];
/** Inside solver/, imports point down this list only. docs/architecture.md says what each layer is for. */
const LAYERS = [
  ['cli', 'service', 'api'],
  ['project'],
  ['runtime'],
  ['methods'],
  SCIENCE,
  ['formats'],
  ['numerics', 'kernels'],
  ['contract'],
];
const WITHOUT_FILES_OR_THREADS = ['methods', ...SCIENCE, 'formats', 'numerics', 'contract'];

function restrictImports(files, patterns) {
  return { files, rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

const layerRules = LAYERS.flatMap((folders, depth) =>
  folders.map((folder) => {
    const above = [...LAYERS.slice(0, depth).flat(), 'electron', 'renderer', 'test'];
    const patterns = [
      {
        regex: `^(\\.\\./)+(solver/)?(${above.join('|')})/`,
        message: `${folder}/ may import only from its own layer and those below.`,
      },
    ];
    if (WITHOUT_FILES_OR_THREADS.includes(folder))
      patterns.push({
        regex: '^(node:|(fs|worker_threads|child_process)(/|$))',
        message: `${folder}/ uses no files or threads; they are handed in.`,
      });
    return restrictImports([`solver/${folder}/**/*.ts`], patterns);
  }),
);

export default defineConfig(
  { ignores: ['dist/', 'demo/', 'release/'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { files: ['**/*.js'], languageOptions: { globals: { console: 'readonly', process: 'readonly', URL: 'readonly' } } },
  {
    files: ['{solver,electron,renderer}/**/*.ts'],
    ignores: ['solver/kernels/assembly/**'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      eqeqeq: 'error',
    },
  },
  // Prettier has the layout.
  vue.configs['flat/essential'],
  {
    files: ['**/*.vue'],
    languageOptions: { parserOptions: { parser: tseslint.parser } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      // Names and notes stay text.
      'vue/no-v-html': 'error',
      // The type checker knows the globals.
      'no-undef': 'off',
      eqeqeq: 'error',
    },
  },
  layerRules,
  restrictImports(
    ['renderer/**', 'electron/**'],
    [{ regex: '(^|/)solver/(?!contract/)', message: 'Of the solver, only contract/ may be imported here.' }],
  ),
);
