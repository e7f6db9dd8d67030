import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { getIntrospectionQuery, parse, print, separateOperations } from 'graphql';
import { LIMITS } from '../../platform/limits';
import { ROOT } from './processes';
import { fixture, post, times } from './stories';

const LITERAL = /`([^`]*)`|'((?:\{ |query\b|mutation\b)[^']*)'/g;
const OPERATION = /^\s*(?:#|(?:query|mutation|subscription|fragment)\b[^{]*\{|\{ \w+ ?[({] ?\w)/;

function codeIn(folder) {
  return readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => /(?<!\.d)\.(?:tsx?|php)$/.test(name))
    .map((name) => readFileSync(join(ROOT, folder, name), 'utf8'));
}

/** The GraphQL that is written in a folder's code, with the constants that it is joined from put in. */
function textsIn(folder) {
  const files = codeIn(folder);
  const valueOf = (name, file) =>
    [file, ...files]
      .map((code) => new RegExp(`const ${name} =\\s*([\`'][^]*?[\`']);`).exec(code)?.[1])
      .find(Boolean);
  const joined = (code, file) =>
    code
      .replace(/\$\{([A-Z_]+)\}/g, (all, name) => valueOf(name, file)?.slice(1, -1) ?? all)
      .replace(/(?<=\. )\w+::([A-Z_]+)/g, (all, name) => joined(valueOf(name, file) ?? "''", file))
      .replace(/'\s+\. '/g, '');
  return files
    .flatMap((file) => Array.from(joined(file, file).matchAll(LITERAL), ([, long, short]) => long ?? short))
    .filter((text) => OPERATION.test(text));
}

function largest({ variable, type }) {
  const written = print(type);
  if (written.startsWith('[PostInput')) return times(LIMITS.postsPerBatch, (n) => post(String(n), 'Hello'));
  if (written.startsWith('[')) return times(LIMITS.pageSize, String);
  return variable.name.value === 'first' ? LIMITS.pageSize : undefined;
}

/** Each operation with the fragments that it uses, and variables that ask for the largest pages and lists. */
export function shippedOperations(source) {
  const texts = source === 'contract' ? [fixture('contract.graphql')] : textsIn(source);
  if (source === 'explorer')
    texts.push(
      getIntrospectionQuery({ specifiedByUrl: true, schemaDescription: true, inputValueDeprecation: true }),
    );
  const definitions = texts.flatMap((text) => parse(text).definitions);
  const fragments = definitions.filter(({ kind }) => kind === 'FragmentDefinition');
  return definitions
    .filter(({ kind }) => kind === 'OperationDefinition')
    .map((operation) => {
      const [own] = Object.values(separateOperations({ definitions: [operation, ...fragments] }));
      const variables = operation.variableDefinitions
        .map((each) => [each.variable.name.value, largest(each)])
        .filter(([, value]) => value);
      return { query: print(own), variables: Object.fromEntries(variables) };
    });
}
