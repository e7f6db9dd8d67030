import { type Command, InvalidArgumentError } from 'commander';

import { ApiError, OperatorError } from '../../platform/errors';

import type { Diagnostic } from '../../rules/read/diagnostics';
import { Client, type ConnectionOptions, withConnectionOptions } from '../client';
import { readTextFile } from '../read-text-file';
import { plural, printable } from '../terminal';

const DIAGNOSTIC = '{ severity code message line column }';
const VALIDATE = `query ($source: String!) { validateRuleset(source: $source) ${DIAGNOSTIC} }`;
const PUBLISH = `mutation ($source: String!) { publishRuleset(source: $source) { version diagnostics ${DIAGNOSTIC} } }`;
const SHOW = 'query ($version: Int) { ruleset(version: $version) { source } }';

type FileOptions = ConnectionOptions & { encoding?: string };

export function addRulesetCommand(program: Command): void {
  const ruleset = program.command('ruleset').description('check, publish or show a ruleset');
  const onFile = (name: string) =>
    withConnectionOptions(ruleset.command(name))
      .argument('<file>', 'the ruleset, or - for standard input')
      .option('--encoding <name>', "the file's encoding, if it is not Unicode or Windows-1252");

  onFile('check')
    .description('list every problem in a ruleset; it needs no running Beadle unless --url is given')
    .action(check);
  onFile('publish').description('put a ruleset in force').action(publish);
  withConnectionOptions(ruleset.command('show'))
    .description('print the ruleset in force, or an earlier version')
    .argument('[version]', 'its number', versionNumber)
    .action(show);
}

async function check(file: string, options: FileOptions): Promise<void> {
  const source = await readTextFile(file, options.encoding);
  const diagnostics = options.url
    ? await new Client(options).request<Diagnostic[]>(VALIDATE, { source })
    : await validateHere(source);
  const errors = report(file, source, diagnostics);
  console.log(`${plural(errors, 'error')}, ${plural(diagnostics.length - errors, 'warning')}.`);
  if (errors > 0) process.exitCode = 1;
}

async function validateHere(source: string): Promise<Diagnostic[]> {
  const { askOffline, offlineServices } = await import('../../gateway/offline.js');
  return askOffline(await offlineServices(), 'inspection', VALIDATE, { source });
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
function report(file: string, source: string, diagnostics: readonly Diagnostic[]): number {
  const lines = source.split(/\r\n?|\n/);
  for (const { severity, code, message, line, column } of diagnostics) {
    const from = Math.max(0, column - 60);
    console.log(printable(`${file}:${line}:${column}: ${severity.toLowerCase()}: ${message} [${code}]`));
    console.log(
      `  ${printable(lines[line - 1]?.slice(from, from + 110) ?? '')}\n  ${'^'.padStart(column - from)}`,
    );
  }
  return diagnostics.filter(({ severity }) => severity === 'ERROR').length;
}
