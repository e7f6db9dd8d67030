import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Ajv from 'ajv';
import { buildClientSchema, getIntrospectionQuery, parse, validate } from 'graphql';
import { parse as parseJsonc } from 'jsonc-parser';
import { useBeadle } from '../support/beadle';
import { ROOT } from '../support/processes';
import { contract, post } from '../support/stories';

const beadle = useBeadle();
const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const pages = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/** Each fenced block of a language, with the page and heading that it stands under. */
const blocks = (language) =>
  pages.flatMap((page) =>
    read(page)
      .split(/^#+ /m)
      .flatMap((section) =>
        Array.from(section.matchAll(new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``, 'g')), ([, text]) => [
          `${page}: ${section.split('\n')[0]}`,
          text,
        ]),
      ),
  );
const examples = readdirSync(join(ROOT, 'examples')).filter((name) => name.endsWith('.jsonc'));
const rulesets = [...blocks('jsonc'), ...examples.map((name) => [name, read(`examples/${name}`)])];

test.each(rulesets)('the ruleset in %s has no problems, and its examples hold', async (place, source) => {
  const ruleset = parseJsonc(source);

  const diagnostics = await beadle.operator.ask(contract.ValidateRuleset, { source });
  expect(diagnostics.filter(({ code }) => !['PROVIDER_OFF', 'UNKNOWN_ENDPOINT'].includes(code))).toEqual([]);
  expect(await (await beadle.newForum()).publish(source)).toEqual({ version: 1 });
  expect(new Ajv({ strict: false }).validate(JSON.parse(read('schema/ruleset.schema.json')), ruleset)).toBe(
    true,
  );
  const untried = [...(ruleset.post ?? []), ...(ruleset.user ?? [])].filter(({ examples }) => !examples);
  expect(place.includes('cookbook') ? untried : []).toEqual([]);
});

test('the recipe with a chain acts as it says', async () => {
  const forum = await beadle.newForum(rulesets.find(([place]) => place.includes('Suspend at ten'))[1]);
  for (const id of ['1', '2'])
    await forum.submit(post(id, 'https://short.example/a', { author: { id: 'ann', groups: [] } }));

  expect(await forum.user('ann', 'suspended notifications { text }')).toEqual({
    suspended: true,
    notifications: [{ text: 'You have 10 warning points.' }],
  });
});

test.each(blocks('graphql'))('the operation in %s is valid', async (_, source) => {
  const schema = buildClientSchema((await beadle.operator.send(getIntrospectionQuery())).data);
  expect(validate(schema, parse(source))).toEqual([]);
});

test('every link between pages leads somewhere', () => {
  const links = pages.flatMap((page) =>
    Array.from(read(page).matchAll(/\]\((?!http)([^)#]*)(?:#([^)]*))?\)/g), ([, path, anchor]) => [
      path ? join(dirname(page), path) : page,
      anchor,
    ]),
  );
  const anchorsOf = (path) =>
    Array.from(read(path).matchAll(/^#+ (.*)/gm), ([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );

  expect(links.length).toBeGreaterThan(20);
  expect(
    links.filter(
      ([path, anchor]) => !existsSync(join(ROOT, path)) || (anchor && !anchorsOf(path).includes(anchor)),
    ),
  ).toEqual([]);
});
