import { EACH_LIST, parseAttribute, withoutArguments } from '../../../../rules/attribute-names';
import { objectIn, type Properties } from '../source/tree';

interface Described {
  name: string;
  description: string;
}

export interface AttributeDefinition extends Described {
  type: 'NUMBER' | 'BOOLEAN' | 'TEXT' | 'LIST' | 'DOMAINS';
  aliases: readonly string[];
  forms: readonly string[];
  operators: readonly string[];
}

export interface SettingDefinition extends Described {
  type: 'INTEGER' | 'DURATION' | 'TEXT' | 'MESSAGE' | 'ENDPOINT';
  required: boolean;
  default: unknown;
}

export interface ActionDefinition extends Described {
  settings: readonly SettingDefinition[];
}

export interface ContentType extends Described {
  hasCriteria: boolean;
  events: readonly (Described & { byDefault: boolean })[];
  attributes: readonly AttributeDefinition[];
  actions: readonly ActionDefinition[];
}

/** The content types that conditionals can stand under, with an attribute for each of a ruleset's lists. */
export function contentTypesFor(catalogue: readonly ContentType[], ruleset: Properties): ContentType[] {
  const lists = Object.keys(objectIn(objectIn(ruleset.$settings).lists));
  const forEachList = (attribute: AttributeDefinition) =>
    lists.map((list) => ({
      ...attribute,
      name: attribute.name.replace(EACH_LIST, () => list),
      forms: attribute.forms.map((form) => form.replace(EACH_LIST, () => list)),
    }));
  return catalogue
    .filter(({ events }) => events.length > 0)
    .map((type) => ({
      ...type,
      attributes: type.attributes.flatMap((each) =>
        each.name.endsWith(EACH_LIST) ? forEachList(each) : each,
      ),
    }));
}

/** An attribute as a rule writes it, taken apart. */
export interface WrittenAttribute {
  name: string;
  change: boolean;
  args: string[];
}

export function readAttribute(written: string): WrittenAttribute {
  const { name = written, change = false } = parseAttribute(written) ?? {};
  return { name: withoutArguments(name), change, args: /\((.*)\)$/.exec(name)?.[1]?.split(',') ?? [] };
}

export function writeAttribute({ name, change, args }: WrittenAttribute): string {
  const given = args.slice(0, args.findLastIndex(Boolean) + 1);
  return `${change ? 'Δ' : ''}${name}${given.length > 0 ? `(${given.join(', ')})` : ''}`;
}

export function findAttribute(type: ContentType | undefined, written: string) {
  const { name } = readAttribute(written);
  return type?.attributes.find((each) => each.name === name || each.aliases.includes(name));
}

export function findAction(type: ContentType | undefined, written: string) {
  return type?.actions.find(({ name }) => name === written || `${type.name}:${name}` === written);
}

export interface Parameter {
  kind: 'window' | 'unquoted' | 'event';
  required: boolean;
}

/** The catalogue shows what goes in brackets by example: the shortest form, and the longest. */
export function parametersOf({ forms }: AttributeDefinition): Parameter[] {
  const required = readAttribute(forms[0] ?? '').args.length;
  return readAttribute(forms.at(-1) ?? '').args.map((sample, index) => ({
    kind: sample === 'unquoted' ? sample : /^\d/.test(sample) ? 'window' : 'event',
    required: index < required,
  }));
}

/** The top of a score's scale, which the catalogue gives only in its description. Undefined for a count. */
export function scaleOf(attribute: AttributeDefinition | undefined): number | undefined {
  const top = /^From 0 to (\d+):/.exec(attribute?.description ?? '')?.[1];
  return top ? Number(top) : undefined;
}
