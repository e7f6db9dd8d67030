const fs = require('node:fs');
const js = require('@eslint/js');
const { defineConfig } = require('eslint/config');
const reactHooks = require('eslint-plugin-react-hooks');
const globals = require('globals');
const typescript = require('typescript-eslint');

const services = fs.readdirSync(`${__dirname}/services`);

function forbidImports(folder, patterns, rules = {}) {
  return { files: [`${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }], ...rules } };
}

const layers = (...names) => ({
  regex: `^(\\.\\./)+(${names.join('|')})/`,
  message: 'Imports run one way: cli → gateway → services → platform → rules → text.',
});

const pure = [{ regex: '^(node:|pg$|typeorm$)', message: 'rules/ and text/ do no I/O.' }];
const noClock = {
  'no-restricted-globals': ['error', 'Date', 'performance', 'process', 'fetch', 'setTimeout'],
  'no-restricted-properties': ['error', { object: 'Math', property: 'random' }],
};

function serviceBoundary(name) {
  const others = services.filter((other) => other !== name).join('|');
  const message = 'A service neither imports another nor reads its tables. Ask it by GraphQL.';
  const foreignSchema = `/beadle_(${others})\\b/`;
  return forbidImports(
    `services/${name}`,
    [layers('cli', 'gateway'), { regex: `^(\\.\\./)+(services/)?(${others})/`, message }],
    {
      'no-restricted-syntax': [
        'error',
        { selector: `TemplateElement[value.raw=${foreignSchema}], Literal[value=${foreignSchema}]`, message },
      ],
    },
  );
}

const textOnly = {
  selector:
    ':matches(JSXIdentifier, Identifier)[name=/^(dangerouslySetInnerHTML|innerHTML|outerHTML|insertAdjacentHTML|srcDoc)$/]',
  message: 'Forum text is only ever shown as text.',
};

module.exports = defineConfig(
  { ignores: ['dist/', 'data/', 'coverage/', 'dashboard/src/api/schema.d.ts'] },
  js.configs.recommended,
  { rules: { eqeqeq: 'error', 'no-eval': 'error', 'no-new-func': 'error' } },
  { files: ['**/*.js'], languageOptions: { sourceType: 'commonjs', globals: globals.node } },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: ['test/**'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: __dirname } },
    rules: {
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  { files: ['test/**/*.ts'], extends: [typescript.configs.recommended] },
  {
    files: ['{dashboard,explorer}/**/*.{ts,tsx}'],
    extends: [reactHooks.configs.flat.recommended],
    rules: { 'react-hooks/exhaustive-deps': 'error', 'no-restricted-syntax': ['error', textOnly] },
  },
  forbidImports('dashboard', [
    { regex: '^(\\.\\./)+(cli|gateway|services|platform)/', message: 'The dashboard uses the API.' },
  ]),
  forbidImports('cli', [{ regex: '^(\\.\\./)+services/', message: 'The command line uses the API.' }]),
  forbidImports('client', [{ regex: '^\\.\\./', message: 'The client loads nothing of the server.' }]),
  forbidImports('examples', [{ regex: '^\\.\\./', message: 'A plugin has only "beadle/plugin".' }]),
  forbidImports('gateway', [layers('cli')]),
  services.map(serviceBoundary),
  forbidImports('platform', [layers('cli', 'gateway', 'services')]),
  forbidImports('models', [layers('cli', 'gateway', 'services', 'platform', 'rules', 'training')], noClock),
  forbidImports('rules', [layers('cli', 'gateway', 'services', 'platform'), ...pure], noClock),
  forbidImports('text', [layers('cli', 'gateway', 'services', 'platform', 'rules'), ...pure], noClock),
);
