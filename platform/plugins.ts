import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { z } from 'zod';
import type { EventSpec } from '../rules/vocabulary';
import type { ActionDeclaration } from './content/action';
import type { Assessment } from './content/assessment';
import type { ContentService } from './content/content.resolver';
import { messageOf, OperatorError } from './errors';
import type { ServiceDefinition } from './service';
import type { Logger } from './telemetry';

/** What a module named in BEADLE_PLUGINS exports. Each part is declared as the built-in ones are. */
export interface Plugin {
  name: string;
  /** They run in the inspection service. */
  assessments?: readonly Assessment[];
  /** By content type. They run in the service that holds it. */
  actions?: Readonly<Record<string, readonly ActionDeclaration[]>>;
  /** A user's are the only events that a forum can name freely. */
  events?: { user?: readonly EventSpec[] };
  /** Further subgraphs, such as a content type. */
  services?: readonly ServiceDefinition[];
}

const word = z.string().regex(/^[A-Za-z][\w-]*$/, 'must be a word of letters and digits');
const callable = z.custom((value) => typeof value === 'function', 'must be a function');
const described = { name: word, description: z.string() };

const pluginShape = z.object({
  name: z.string().min(1),
  assessments: z
    .array(
      z.object({
        ...described,
        version: z.string(),
        about: z.string().nullable(),
        cost: z.int().min(0),
        load: callable,
        needs: callable.optional(),
        attributes: z.record(
          word,
          z.object({
            type: z.enum(['NUMBER', 'BOOLEAN', 'TEXT', 'LIST', 'DOMAINS']),
            description: z.string(),
            measure: callable,
          }),
        ),
      }),
    )
    .optional(),
  actions: z
    .record(
      z.string(),
      z.array(
        z.object({
          ...described,
          settings: z.array(
            z.object({
              ...described,
              type: z.enum(['INTEGER', 'DURATION', 'TEXT', 'MESSAGE']),
              default: z.union([z.string(), z.number(), z.null()]),
            }),
          ),
          perform: callable.optional(),
          revert: callable.optional(),
          reversedBy: word.nullish(),
        }),
      ),
    )
    .optional(),
  events: z
    .strictObject({ user: z.array(z.object({ ...described, byDefault: z.boolean() })).optional() })
    .optional(),
  services: z
    .array(
      z.object({ name: z.string().regex(/^[a-z][a-z\d_]*$/, 'must be in lower case'), create: callable }),
    )
    .optional(),
});

/** A plugin that is not there is left out, so that the rest of moderation goes on. One that is broken stops the start. */
export async function loadPlugins(specifiers: readonly string[], logger: Logger): Promise<Plugin[]> {
  const plugins: Plugin[] = [];
  for (const specifier of specifiers) {
    const path = locate(specifier);
    if (path) plugins.push(await loadPlugin(specifier, path));
    else logger.warn(`The plugin ${specifier} cannot be found. Conditionals that need it are skipped.`);
  }
  return plugins;
}

/** As the working directory would find it, or else as Beadle itself would. */
function locate(specifier: string): string | undefined {
  for (const from of [resolve('plugins.js'), __filename]) {
    try {
      return createRequire(from).resolve(specifier.startsWith('.') ? resolve(specifier) : specifier);
    } catch {
      // Not from there.
    }
  }
  return undefined;
}

async function loadPlugin(specifier: string, path: string): Promise<Plugin> {
  let exported: { default?: unknown };
  try {
    exported = (await import(pathToFileURL(path).href)) as typeof exported;
  } catch (error) {
    throw new OperatorError(`The plugin ${specifier} failed to load: ${messageOf(error).split('\n', 1)[0]}`);
  }
  // Compiled CommonJS has its default export one level further in.
  const plugin = (exported.default as typeof exported | undefined)?.default ?? exported.default ?? exported;
  const [problem] = pluginShape.safeParse(plugin).error?.issues ?? [];
  if (problem)
    throw new OperatorError(
      `The plugin ${specifier} is malformed at "${problem.path.join('.')}": ${problem.message}.`,
    );
  return plugin as Plugin;
}

/** A content type's declaration with what plugins add to it. */
export function withPlugins(
  declaration: ContentService['declaration'],
  plugins: readonly Plugin[],
): ContentService['declaration'] {
  const { name } = declaration;
  const actions = [...declaration.actions, ...plugins.flatMap((plugin) => plugin.actions?.[name] ?? [])];
  const events = [
    ...declaration.events,
    ...plugins.flatMap((plugin) => (name === 'user' && plugin.events?.user) || []),
  ];
  for (const list of [actions, events]) checkDistinct(list.map((each) => `${name}:${each.name}`));
  return { ...declaration, actions, events };
}

export function checkDistinct(names: readonly string[]): void {
  const twice = names.find((name, index) => names.indexOf(name) !== index);
  if (twice) throw new OperatorError(`"${twice}" is declared twice. Rename it in the plugin that adds it.`);
}
