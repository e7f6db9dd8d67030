import { z } from 'zod';
import { storable } from '../../../platform/collections';
import type { Measurement } from '../../../platform/content/assessment';
import { newSubmission, type Submission } from '../../../platform/content/submission';
import { splitAttribute, writtenName } from '../../../rules/attribute-names';
import { TRUE } from '../../../rules/plan';
import { type Diagnostics, quoted, suggest } from '../../../rules/read/diagnostics';
import type { Conditional, Example } from '../../../rules/ruleset';
import type { Value, ValueType } from '../../../rules/vocabulary';
import { Readings } from '../assessments/readings';
import { measureUntilDecided } from '../judging/evaluation';
import type { CompiledRuleset } from './compiled-ruleset';

const NO_FORUM = '00000000-0000-0000-0000-000000000000';

const id = z.union([z.string(), z.number()]).transform(String);
const moment = z.iso.datetime({ offset: true });
const size = z.number().optional();
const TYPES: Record<ValueType, z.ZodType<Value>> = {
  NUMBER: z.number(),
  BOOLEAN: z.boolean(),
  TEXT: id,
  LIST: z.array(id),
  DOMAINS: z.array(z.string()),
};

const text = {
  title: z.string().default(''),
  content: z.string().default(''),
  format: z.enum(['BBCODE', 'MARKDOWN', 'HTML', 'PLAIN']).default('BBCODE'),
  attachments: z
    .array(
      z.object({
        name: z.string().optional(),
        type: z.string().optional(),
        bytes: size,
        width: size,
        height: size,
      }),
    )
    .optional(),
};
const facts = z.looseObject({
  id: id.optional(),
  authorId: id.optional(),
  registeredAt: moment.optional(),
  ...Object.fromEntries(
    ['name', 'email', 'website', 'bio', 'lastIp', 'registrationIp'].map((name) => [
      name,
      z.string().optional(),
    ]),
  ),
  groups: z.array(id).optional(),
});
const FACTS = Object.keys(facts.shape);
const exampleShape = z.object({
  ...text,
  previous: z
    .union([z.string().transform((content) => ({ content })), z.looseObject({})])
    .pipe(z.object(text))
    .optional(),
  boardId: id.optional(),
  threadId: id.optional(),
  startsThread: z.boolean().optional(),
  createdAt: moment.optional(),
  editedAt: moment.optional(),
  author: facts.optional(),
  user: facts.optional(),
  thread: facts.optional(),
  values: z.record(z.string(), z.unknown()).default({}),
  description: z.string().optional(),
});
const PROPERTIES = Object.keys(exampleShape.shape);

type Given = z.infer<typeof exampleShape>;

/** Runs every conditional on its own examples. They touch no database, so they give the same result anywhere. */
export async function checkExamples(ruleset: CompiledRuleset, diagnostics: Diagnostics): Promise<void> {
  await Promise.all(
    ruleset.conditionals.flatMap((conditional) =>
      conditional.examples.map(async (example, index) => {
        const [code, problem] = (await problemWith(example, conditional, ruleset)) ?? [];
        if (code)
          diagnostics.error(example, code, `Example ${index + 1} of ${quoted(conditional.name)} ${problem}`);
      }),
    ),
  );
}

async function problemWith(
  example: Example,
  conditional: Conditional,
  ruleset: CompiledRuleset,
): Promise<[string, string] | undefined> {
  const stray = Object.keys(example.given).find((name) => !PROPERTIES.includes(name));
  if (stray !== undefined)
    return [
      'INVALID_EXAMPLE',
      `has ${quoted(stray)}, which means nothing there. ${suggest(stray, PROPERTIES)}`,
    ];
  const { data, error } = exampleShape.safeParse(storable(example.given));
  if (!data)
    return [
      'INVALID_EXAMPLE',
      `has a bad "${error.issues[0]?.path.join('.')}". ${error.issues[0]?.message}.`,
    ];
  const given = givenValues(data, ruleset);
  if (typeof given === 'string') return ['INVALID_EXAMPLE', given];

  const { plan, possible } = ruleset.planOf([conditional]);
  const readings = new Readings(ruleset, submissionFor(data, conditional, ruleset), possible, { given });
  const values = await measureUntilDecided(plan, readings);
  if ((plan.results(values)[0]?.[1] === TRUE) === example.matches) return undefined;

  const seen = plan.slots.flatMap(({ attribute, change }, index) => {
    const value = values[index];
    return value === undefined
      ? []
      : `${writtenName(attribute.name, change)} is ${value === null ? 'unknown' : JSON.stringify(value).slice(0, 80)}`;
  });
  const fix = values.includes(null)
    ? 'Give what is unknown under "author" or "values".'
    : 'Change the rules, or the example.';
  return [
    'EXAMPLE_FAILED',
    `should ${example.matches ? 'match, and does not' : 'not match, and does'}: ${seen.join(', ') || 'it has no usable rule'}. ${fix}`,
  ];
}

/** `"author": { "daysRegistered": 3 }` is short for `"values": { "user:daysRegistered": 3 }`. Text is a problem. */
function givenValues(
  { values, author, user, thread }: Given,
  ruleset: CompiledRuleset,
): Map<string, Measurement> | string {
  const prefixed = (prefix: string, entity = {}) =>
    Object.entries(entity).map(([name, value]) => [`${prefix}:${name}`, value] as const);
  const given = new Map<string, Measurement>();
  for (const [name, written] of [
    ...prefixed('user', user ?? author),
    ...prefixed('thread', thread),
    ...Object.entries(values),
  ]) {
    const slot = ruleset.slotNamed(name);
    if (!slot && (Object.hasOwn(values, name) || !FACTS.includes(splitAttribute(name)[1])))
      return `gives ${quoted(name)}, which is no attribute. Correct or remove it.`;
    if (!slot) continue;
    const { data: value } = TYPES[slot.attribute.type].nullable().safeParse(written);
    if (value === undefined)
      return `gives ${quoted(name)} a value of the wrong type. Write it as ${slot.attribute.type.toLowerCase()}.`;
    given.set(writtenName(slot.attribute.name, slot.change), { value });
  }
  return given;
}

function submissionFor(
  given: Given,
  { contentType }: Conditional,
  { catalogue }: CompiledRuleset,
): Submission {
  const {
    title,
    content,
    format,
    attachments,
    previous = null,
    boardId = null,
    startsThread,
    createdAt,
    editedAt,
  } = given;
  const { id: userId = 'example', ...user } = given.user ?? given.author ?? {};
  const thread = { ...(startsThread && { authorId: userId }), ...given.thread };
  return newSubmission({
    forumId: NO_FORUM,
    contentType,
    entityId: userId,
    event: previous ? 'update' : 'insert',
    example: true,
    boardId,
    content: catalogue.contentType(contentType).hasText ? { title, content, format, attachments } : null,
    previous,
    facts: { startsThread, createdAt },
    context: {
      user: { id: userId, report: user },
      thread: { id: given.threadId ?? 'example', report: thread },
    },
    ...((editedAt ?? createdAt) && { occurredAt: editedAt ?? createdAt }),
  });
}
