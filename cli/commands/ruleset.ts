import { type Command, InvalidArgumentError, Option } from 'commander';

import type { JsonObject } from '../../platform/collections';
import { ApiError, OperatorError } from '../../platform/errors';

import type { Diagnostic } from '../../rules/read/diagnostics';
import { Client, type ConnectionOptions, withConnectionOptions } from '../client';
import { readTextFile } from '../read-text-file';
import { plural, printable } from '../terminal';

const DIAGNOSTIC = '{ severity code message line column }';
const VALIDATE = `query ($source: String!) { validateRuleset(source: $source) ${DIAGNOSTIC} }`;
const PUBLISH = `mutation ($source: String!) { publishRuleset(source: $source) { version diagnostics ${DIAGNOSTIC} } }`;
const CONVERT = `query ($format: RuleFormat!, $source: String!, $listName: String) {
  convertRules(format: $format, source: $source, listName: $listName) { ruleset diagnostics ${DIAGNOSTIC} }
}`;
const SHOW = 'query ($version: Int) { ruleset(version: $version) { source } }';

type FileOptions = ConnectionOptions & { encoding?: string };

export function addRulesetCommand(program: Command): void {
  const ruleset = program.command('ruleset').description('check, publish, show or import a ruleset');
  const onFile = (name: string) =>
    withConnectionOptions(ruleset.command(name))
      .argument('<file>', 'the file, or - for standard input')
      .option('--encoding <name>', "the file's encoding, if it is not Unicode or Windows-1252");

  onFile('check')
    .description(
      'list every problem in a ruleset and run its examples; it needs no running Beadle unless --url is given',
    )
    .action(check);
  onFile('publish').description('put a ruleset in force').action(publish);
  withConnectionOptions(ruleset.command('show'))
    .description('print the ruleset in force, or an earlier version')
    .argument('[version]', 'its number', versionNumber)
    .action(show);
  onFile('import')
    .description("print Wedge's filters, Flarum's criteria or a list of words as a ruleset")
    .addOption(
      new Option('--from <format>', 'by default, what the file looks like').choices([
        'wedge',
        'flarum',
        'word-list',
        'discourse',
      ]),
    )
    .option('--list <name>', 'for words: the name of their list', 'imported')
    .action(convert);
  withConnectionOptions(ruleset.command('schema'))
    .description('print the JSON Schema for editors')
    .action(async (options: ConnectionOptions) =>
      console.log(JSON.stringify(await ask(options, '{ rulesetSchema }'), null, 2)),
    );
}

async function check(file: string, options: FileOptions): Promise<void> {
  const source = await readTextFile(file, options.encoding);
  const diagnostics = await ask<Diagnostic[]>(options, VALIDATE, { source });
  const errors = report(file, source, diagnostics);
  console.log(`${plural(errors, 'error')}, ${plural(diagnostics.length - errors, 'warning')}.`);
  if (errors > 0) process.exitCode = 1;
}

/** Of the Beadle at the address that was given, or else of the services' own code with no database. */
async function ask<Value>(options: ConnectionOptions, query: string, variables?: JsonObject): Promise<Value> {
  if (options.url) return new Client(options).request(query, variables);
  const { askOffline, offlineServices } = await import('../../gateway/offline.js');
  return askOffline(await offlineServices(process.env.BEADLE_PLUGINS), 'inspection', query, variables);
}

async function convert(file: string, options: FileOptions & { from?: string; list: string }): Promise<void> {
  const source = await readTextFile(file, options.encoding);
  const format = options.from?.replace('-', '_').toUpperCase() ?? formatOf(file, source);
  const { ruleset, diagnostics } = await ask<{ ruleset: string | null; diagnostics: Diagnostic[] }>(
    options,
    CONVERT,
    { format, source, listName: options.list },
  );
  report(file, source, diagnostics, console.error);
  if (ruleset === null) throw new OperatorError('Nothing was imported.');
  process.stdout.write(ruleset);
}

function formatOf(file: string, source: string): string {
  if (/^\s*<(?:\?xml|!|rules\b)/.test(source) || /\.xml$/i.test(file)) return 'WEDGE';
  if (/^\s*(?:\[\s*)?\{/.test(source) || /\.json$/i.test(file)) return 'FLARUM';
  return /\.csv$/i.test(file) ? 'DISCOURSE' : 'WORD_LIST';
}

async function publish(file: string, options: FileOptions): Promise<void> {
  const source = await readTextFile(file, options.encoding);
  try {
    const { version, diagnostics } = await new Client(options).request<{
      version: number;
      diagnostics: Diagnostic[];
    }>(PUBLISH, { source });
    report(file, source, diagnostics);
    console.log(`Published as version ${version}.`);
  } catch (error) {
    if (!(error instanceof ApiError) || error.code !== 'INVALID_RULESET') throw error;
    const errors = report(file, source, error.extensions.diagnostics as Diagnostic[]);
    throw new OperatorError(
      `Not published, because of ${plural(errors, 'error')}. The ruleset in force is unchanged.`,
    );
  }
}

async function show(version: number | undefined, options: ConnectionOptions): Promise<void> {
  const ruleset = await new Client(options).request<{ source: string } | null>(SHOW, { version });
  if (!ruleset) throw new OperatorError(`There is no version ${version}.`);
  process.stdout.write(ruleset.source);
}

function versionNumber(written: string): number {
  if (/^\d{1,9}$/.test(written)) return Number(written);
  throw new InvalidArgumentError('A version is a whole number.');
}

/** Prints each diagnostic as compilers do, with its place marked. Returns how many are errors. */
function report(
  file: string,
  source: string,
  diagnostics: readonly Diagnostic[],
  print = console.log,
): number {
  const lines = source.split(/\r\n?|\n/);
  for (const { severity, code, message, line, column } of diagnostics) {
    const from = Math.max(0, column - 60);
    print(printable(`${file}:${line}:${column}: ${severity.toLowerCase()}: ${message} [${code}]`));
    print(`  ${printable(lines[line - 1]?.slice(from, from + 110) ?? '')}\n  ${'^'.padStart(column - from)}`);
  }
  return diagnostics.filter(({ severity }) => severity === 'ERROR').length;
}
