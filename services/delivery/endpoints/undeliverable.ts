import { THE_FORUM } from '../../../platform/outgoing/outgoing';
import { type NamedAction, quoted, suggest } from '../../../rules/read/diagnostics';
import { abilitiesOf } from './abilities';
import { EndpointKind, type EndpointRow } from './endpoint.entity';

export interface Undeliverable {
  offset: number;
  code: string;
  message: string;
}

/** What is wrong with a ruleset's actions for one forum, given where they would go. */
export function undeliverable(
  actions: readonly NamedAction[],
  endpoints: readonly EndpointRow[],
): Undeliverable[] {
  return actions.flatMap((action) => {
    const problem = problemWith(action, endpoints);
    return problem ? { offset: action.offset, ...problem } : [];
  });
}

function problemWith(
  { name, type, deliveredAs, endpoint: named }: NamedAction,
  endpoints: readonly EndpointRow[],
): Omit<Undeliverable, 'offset'> | undefined {
  const endpoint = endpoints.find((each) => each.name === (named ?? THE_FORUM));
  if (!endpoint && named !== undefined) {
    const add = 'An admin can add it under Endpoints.';
    const names = endpoints.map((each) => each.name);
    const fix = names.length > 0 ? suggest(named, names, add) : add;
    return {
      code: 'UNKNOWN_ENDPOINT',
      message: `There is no endpoint ${quoted(named)}, so this will fail. ${fix}`,
    };
  }
  if (endpoint?.kind === EndpointKind.DISCOURSE && type === 'post.prevent') {
    const message = `Discourse tells of a post only once it is saved, so ${quoted(name)} removes it, and its author sees no message.`;
    return { code: 'UNSUPPORTED_ACTION', message };
  }
  const { software, supports } = endpoint ? abilitiesOf(endpoint) : {};
  if (!supports || supports.includes(deliveredAs)) return undefined;
  return {
    code: 'UNSUPPORTED_ACTION',
    message: `${software ?? 'The forum'} cannot carry out ${quoted(name)}. Beadle records it, and its delivery fails.`,
  };
}
