import { findNodeAtLocation, getNodeValue } from 'jsonc-parser';
import { z } from 'zod';
import { excerpt } from '../../text/storable';
import { Diagnostics, quoted } from '../read/diagnostics';
import { itemsOf, type Node, parseJson, propertiesOf } from '../read/json';
import {
  type Conversion,
  type Json,
  type JsonObject,
  NEVER,
  not,
  patternProblem,
  remarked,
} from './conversion';

// Flarum's forms store numbers and booleans as text, and PHP writes empty settings as a list.
const flag = z
  .unknown()
  .optional()
  .transform((value) => ![undefined, null, false, 0, '', '0', 'false'].includes(value as never));
const bound = z.preprocess(
  (value) => (value === '' || value === null || value === undefined ? -1 : Number(value)),
  z.number(),
);
const settings = z
  .unknown()
  .optional()
  .transform((value) => ({ ...(value as Record<string, string | number | boolean | undefined>) }));
const listOf = <Item extends z.ZodType>(item: Item) => z.preprocess((value) => value ?? [], z.array(item));

const criterionShape = z.object({
  name: z.string().nullish(),
  description: z.string().nullish(),
  icon: z.string().nullish(),
  isValid: z.unknown().optional(),
  metrics: listOf(z.object({ type: z.string(), min: bound, max: bound, negated: flag })),
  requirements: listOf(z.object({ type: z.string(), negated: flag, settings })),
  actions: listOf(
    z.object({
      type: z.string(),
      gain: z.union([z.boolean(), z.number(), z.string(), z.null()]).transform((value) => flag.parse(value)),
      settings,
    }),
  ),
});

type Settings = z.infer<typeof settings>;
/** An item, or the reason why there is none. */
type Converter = (settings: Settings) => { item: Json } | { problem: string };

const METRICS = new Map([
  ['posts_made', 'user:postCount'],
  ['discussions_started', 'user:threadCount'],
  ['discussions_entered', 'user:threadsEntered'],
  ['discussions_participated', 'user:threadsParticipated'],
  ['likes_given', 'user:likesGiven'],
  ['likes_received', 'user:likesReceived'],
  ['best_answers', 'user:bestAnswers'],
  ['moderator_strikes', 'user:warningPoints'],
]);

const withGroup =
  (itemFor: (group: string) => Json): Converter =>
  ({ group_id: id }) =>
    /^[\w-]{1,100}$/.test(String(id ?? '')) ? { item: itemFor(String(id)) } : { problem: 'names no group' };

const REQUIREMENTS = new Map<string, Converter>([
  ['email_confirmed', () => ({ item: ['user:emailConfirmed', '=', true] })],
  ['suspended', () => ({ item: ['user:suspended', '=', true] })],
  ['in_group', withGroup((group) => ['user:groups', 'contains', group])],
  [
    'email_matches_regex',
    ({ regex }) => {
      if (typeof regex !== 'string' || regex === '') return { problem: 'has no pattern' };
      const problem = patternProblem(regex);
      return problem
        ? { problem: `has a pattern that cannot be used: ${problem}` }
        : { item: ['user:email', 'matches', regex] };
    },
  ],
]);

const ACTIONS = new Map<string, Converter>([
  ['activate_email', () => ({ item: 'activateEmail' })],
  ['add_to_group', withGroup((group) => ({ action: 'addToGroup', with: { group } }))],
  ['remove_from_group', withGroup((group) => ({ action: 'removeFromGroup', with: { group } }))],
  ['unsuspend', () => ({ item: 'unsuspend' })],
  [
    'suspend',
    ({ days, indefinitely }) => {
      const forGood = flag.parse(indefinitely) || Number(days) > 36_500;
      if (!forGood && !/^[1-9]\d*$/.test(String(days)))
        return { problem: 'says neither "days" nor "indefinitely"' };
      return { item: { action: 'suspend', with: { expires: forGood ? 'never' : `${days}d` } } };
    },
  ],
]);

/** Takes the answer of Flarum's API, a plain list of criteria, or one criterion. */
export function convertFlarum(source: string): Conversion {
  const diagnostics = new Diagnostics(source);
  const root = parseJson(source, diagnostics);
  const within = (node: Node, name: string) =>
    (node.type === 'object' && propertiesOf(node, diagnostics).get(name)) || node;
  const data = root && !diagnostics.hasErrors ? within(root, 'data') : undefined;
  const next = root && data && findNodeAtLocation(root, ['links', 'next']);
  if (next?.value)
    diagnostics.warn(next, 'NOT_IMPORTED', 'This is one page of several. Save and import the next one too.');
  const names = new Set<string>();
  const user = (data ? (itemsOf(data) ?? [data]) : []).flatMap<JsonObject>(
    (node, index) => convertCriterion(within(node, 'attributes'), index + 1, names, diagnostics) ?? [],
  );
  return { document: diagnostics.hasErrors ? null : { user }, diagnostics: diagnostics.inSourceOrder() };
}

function convertCriterion(
  node: Node,
  number: number,
  names: Set<string>,
  diagnostics: Diagnostics,
): JsonObject | undefined {
  const raw = getNodeValue(node) as object | null;
  if (node.type !== 'object' || !['metrics', 'requirements', 'actions'].some((part) => raw && part in raw)) {
    return diagnostics.error(
      node,
      'INVALID_SOURCE',
      'This is not a criterion, which has "metrics", "requirements" and "actions". Export /api/criteria.',
    );
  }
  if (raw && 'trigger' in raw) {
    const message = `Entry ${number} is left out: it is a rule with a trigger, not a criterion. Write it as a conditional with "events" and "actions".`;
    return diagnostics.warn(node, 'NOT_IMPORTED', message);
  }
  const { data: criterion, error } = criterionShape.safeParse(raw);
  if (!criterion) {
    return diagnostics.warn(
      node,
      'NOT_IMPORTED',
      `Criterion ${number} is left out: its "${error.issues[0]?.path.join('.')}" is malformed.`,
    );
  }
  const given = excerpt(criterion.name?.trim() || 'Criterion', 150);
  let name = given;
  for (let copy = 2; names.has(name); copy++) name = `${given} ${copy}`;
  names.add(name);

  const problems: string[] = [];
  function convert(
    kind: string,
    type: string,
    converted: ReturnType<Converter> = { problem: 'has no equivalent' },
  ): Json | undefined {
    if ('item' in converted) return converted.item;
    problems.push(`The ${kind} ${quoted(type)} ${converted.problem}.`);
    return diagnostics.warn(
      node,
      'NOT_IMPORTED',
      `${quoted(name)} is imported switched off. ${problems.at(-1)}`,
    );
  }
  if (criterion.isValid === false)
    convert('criterion', given, { problem: 'was invalid in Flarum, and never ran' });
  const condition = (item: Json | undefined, negated: boolean) =>
    item && negated ? not(item) : (item ?? NEVER);
  const metrics = criterion.metrics.flatMap(({ type, min, max, negated }) => {
    const attribute = METRICS.get(type);
    if (attribute && min === -1 && max === -1) return negated ? [NEVER] : [];
    return [
      condition(
        convert('metric', type, attribute === undefined ? undefined : inRange(attribute, min, max)),
        negated,
      ),
    ];
  });
  const requirements = criterion.requirements.map(({ type, negated, settings }) =>
    condition(convert('requirement', type, REQUIREMENTS.get(type)?.(settings)), negated),
  );
  const actionsOn = (gained: boolean) =>
    criterion.actions
      .filter(({ gain }) => gain === gained)
      .map(({ type, settings }) => convert('action', type, ACTIONS.get(type)?.(settings)))
      .filter((action) => action !== undefined);
  const [onGain, onLoss] = [actionsOn(true), actionsOn(false)];

  const items = [...metrics, ...requirements];
  const remarks = [criterion.description, criterion.icon && `Icon: ${criterion.icon}.`].flatMap(
    (remark) => remark || [],
  );
  return {
    name,
    ...remarked(problems, remarks),
    rules: items.length > 0 ? [{ all: items }] : undefined,
    onGain,
    onLoss,
  };
}

function inRange(attribute: string, min: number, max: number): ReturnType<Converter> {
  if (max === -1) return { item: [attribute, '>=', min] };
  if (min === -1) return { item: [attribute, '<=', max] };
  return min <= max
    ? { item: [attribute, 'between', [min, max]] }
    : { problem: 'has a range that nothing lies in' };
}
