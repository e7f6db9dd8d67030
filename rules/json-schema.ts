import { EACH_LIST, sampleForms } from './attribute-names';
import { MINIMUM_RANGE } from './breaker';
import { OPERATORS } from './operators';
import { PERSPECTIVE_SOURCES } from './perspective-source';
import { GROUP_KINDS, MODES } from './ruleset';
import {
  actionsFor,
  canMeasure,
  ENDPOINT_NAME,
  type ContentTypeSpec,
  type SettingSpec,
  type Vocabulary,
} from './vocabulary';

type Schema = Record<string, unknown>;

const TEXT = { type: 'string' };
const SCALAR = { type: ['string', 'number', 'boolean'] };
const ENTRIES = { type: 'array', items: { type: ['string', 'number'] } };

const listOf = (items: Schema): Schema => ({ type: 'array', items });
const objectOf = (properties: Schema, required: string[] = []): Schema => ({
  type: 'object',
  properties,
  required,
  additionalProperties: false,
});
const definition = (name: string): Schema => ({ $ref: `#/definitions/${name}` });

/** Offers the known names, and accepts any: a name that is not available is only a warning. */
const offering = (names: { const: string; description: string }[], otherwise: Schema = TEXT): Schema => ({
  anyOf: [...names, otherwise],
});

const SETTING_TYPES: Record<SettingSpec['type'], Schema> = {
  INTEGER: { type: ['integer', 'string'], minimum: 0, pattern: '^\\d+$' },
  DURATION: { type: 'string', pattern: '^(never|\\d+(\\.\\d+)? ?[smhdwy])$' },
  TEXT: { type: ['string', 'number'] },
  MESSAGE: TEXT,
  ENDPOINT: { type: 'string', pattern: ENDPOINT_NAME.source },
};

const SETTINGS = objectOf({
  wordFilters: listOf({ anyOf: [TEXT, objectOf({ pattern: TEXT, regex: SCALAR }, ['pattern'])] }),
  triggerWords: ENTRIES,
  linkExceptionHosts: ENTRIES,
  monitoredBoards: ENTRIES,
  monitoredGroups: ENTRIES,
  reportsToHide: {
    description: "How many members' reports hold a post. Null for never.",
    type: ['integer', 'null'],
    minimum: 1,
  },
  perspectiveSource: {
    description: 'What serves `perspective:*`. By default, the local models.',
    enum: PERSPECTIVE_SOURCES,
  },
  reputation: { type: 'object', additionalProperties: { type: 'number' } },
  lists: {
    type: 'object',
    additionalProperties: objectOf({
      words: ENTRIES,
      patterns: ENTRIES,
      allow: ENTRIES,
      evasion: { type: 'boolean' },
    }),
  },
});

const BREAKER = {
  description: 'Turns removals and bans into holds if the conditional hits an unusual share of traffic.',
  anyOf: [
    { type: 'boolean' },
    objectOf({
      share: { type: 'number', exclusiveMinimum: 0, maximum: 1 },
      minimum: { type: 'integer', minimum: MINIMUM_RANGE[0], maximum: MINIMUM_RANGE[1] },
    }),
  ],
};

/** For editors: completion and the ruleset's form. `readRuleset` has the last word. */
export function rulesetJsonSchema(vocabulary: Vocabulary): Schema {
  const inspected = vocabulary.contentTypes.filter(({ events }) => events.length > 0);
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'Beadle ruleset',
    allowComments: true,
    allowTrailingCommas: true,
    ...objectOf({
      $schema: TEXT,
      $settings: SETTINGS,
      ...Object.fromEntries(
        inspected.map((each) => [each.name, { description: each.description, ...listOf(conditional(each)) }]),
      ),
    }),
    definitions: Object.assign({}, ...inspected.map((each) => definitionsFor(each, vocabulary))) as Schema,
  };
}

function conditional({ name, events, hasCriteria }: ContentTypeSpec): Schema {
  const actions = listOf(definition(`${name}Action`));
  return {
    ...objectOf({
      name: TEXT,
      description: TEXT,
      mode: { enum: MODES },
      events: listOf(
        offering(events.map((event) => ({ const: event.name, description: event.description }))),
      ),
      rules: { ...listOf(definition(`${name}Group`)), maxItems: 1 },
      actions,
      ...(hasCriteria && { onGain: actions, onLoss: actions }),
      breaker: BREAKER,
      examples: listOf({
        type: 'object',
        properties: { matches: { type: 'boolean' } },
        required: ['matches'],
      }),
    }),
    anyOf: [
      { required: ['rules', 'actions'] },
      ...(hasCriteria ? [{ required: ['onGain'] }, { required: ['onLoss'] }] : []),
    ],
  };
}

function definitionsFor(contentType: ContentTypeSpec, vocabulary: Vocabulary): Schema {
  const { name } = contentType;
  const attributes = vocabulary.attributes
    .filter((spec) => canMeasure(contentType, spec))
    .flatMap((spec) =>
      sampleForms(spec).map((form) => ({
        const: form.replace(EACH_LIST, 'myList'),
        description: spec.description,
      })),
    );
  const actions = actionsFor(vocabulary, contentType);
  const actionName = offering(
    actions.map((action) => ({ const: action.name, description: action.spec.description })),
  );
  const items = listOf({ anyOf: [definition(`${name}Rule`), definition(`${name}Group`)] });

  return {
    [`${name}Group`]: {
      ...objectOf(Object.fromEntries(GROUP_KINDS.map((kind) => [kind, items]))),
      minProperties: 1,
      maxProperties: 1,
    },
    [`${name}Rule`]: {
      type: 'array',
      minItems: 3,
      maxItems: 4,
      items: [
        offering(attributes, { type: 'string', pattern: '^[^:]+:[^:]+$' }),
        { enum: Object.keys(OPERATORS) },
        { anyOf: [SCALAR, listOf(SCALAR)] },
        objectOf({ ignoreCase: { type: 'boolean' } }),
      ],
    },
    [`${name}Action`]: {
      anyOf: [
        actionName,
        {
          ...objectOf({ action: actionName, with: { type: 'object' } }, ['action']),
          allOf: actions.map((action) => ({
            if: { properties: { action: { const: action.name } } },
            then: { properties: { with: settingsOf(action.spec.settings) } },
          })),
        },
      ],
    },
  };
}

function settingsOf(settings: readonly SettingSpec[]): Schema {
  return objectOf(
    Object.fromEntries(
      settings.map(({ name, type, description }) => [name, { description, ...SETTING_TYPES[type] }]),
    ),
    settings.filter(({ required }) => required).map(({ name }) => name),
  );
}
