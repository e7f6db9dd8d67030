import {
  type DocumentNode,
  getOperationAST,
  GraphQLError,
  type GraphQLSchema,
  type OperationDefinitionNode,
  specifiedRules,
  validate,
  type ValidationRule,
} from 'graphql';
import { LRUCache } from 'lru-cache';
import { entryOf, type JsonObject } from '../platform/collections';
import { ApiError } from '../platform/errors';
import { shortened } from '../platform/graphql/public-errors';
import { GRAPHQL_USAGE } from '../platform/http/messages';
import { LIMITS, overLimit } from '../platform/limits';
import type { Viewer } from '../platform/viewer';
import { parseWithinLimits } from './limits/document-size';
import { type Demand, demandOf } from './limits/operation-cost';
import { checkVariables } from './limits/variable-size';
import { checkOperation } from './operation-policy';

/** In memory, a document takes some tens of times the size of its text. */
const CACHED_CHARACTERS = 400_000;

/** An operation that is valid, allowed and within the limits. */
export interface Prepared {
  /** The same object for the same text, as long as it is cached. */
  document: DocumentNode;
  operation: OperationDefinitionNode;
  operationName: string | undefined;
  variables: JsonObject;
  cost: number;
  changes: number;
  topFields: string;
}

export interface Refused {
  errors: readonly GraphQLError[];
}

interface Analysed {
  document: DocumentNode;
  demands: Map<OperationDefinitionNode, Demand>;
}

export const mistake = ({ message, source, positions }: GraphQLError) =>
  new GraphQLError(shortened(message), { source, positions, extensions: { code: 'BAD_USER_INPUT' } });

const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Every transport's way from a request to an operation. A text is parsed, measured and validated once. */
export class Documents {
  private readonly rules: ValidationRule[];
  private readonly cache = new LRUCache<string, Analysed>({
    maxSize: CACHED_CHARACTERS,
    sizeCalculation: (_, query) => 100 + query.length,
  });

  constructor(
    private readonly schema: GraphQLSchema,
    rules: readonly ValidationRule[],
  ) {
    this.rules = [...specifiedRules, ...rules];
  }

  prepare(request: unknown, viewer: Viewer): Prepared | Refused {
    try {
      const { query, variables, operationName } = readRequest(request);
      const analysed = this.cache.get(query) ?? this.analyse(query);
      if ('errors' in analysed) return analysed;
      const { document, demands } = analysed;
      checkOperation(document, viewer);

      const operation = getOperationAST(document, operationName);
      if (!operation)
        throw new ApiError('BAD_USER_INPUT', 'Name one operation of the document in "operationName".');
      const demand = entryOf(demands, operation, () => demandOf(this.schema, document, operation));
      return { document, operation, operationName, variables, ...withinLimits(demand, variables) };
    } catch (error) {
      if (!(error instanceof GraphQLError)) throw error;
      return { errors: [error instanceof ApiError ? error : mistake(error)] };
    }
  }

  private analyse(query: string): Analysed | Refused {
    const document = parseWithinLimits(query);
    const invalid = validate(this.schema, document, this.rules);
    if (invalid.length > 0) return { errors: invalid.map(mistake) };
    const analysed = { document, demands: new Map() };
    this.cache.set(query, analysed);
    return analysed;
  }
}

function readRequest(request: unknown) {
  const { query, ...given } = isObject(request) ? request : ({} as JsonObject);
  const [variables, operationName] = [given.variables ?? {}, given.operationName ?? ''];
  if (typeof query !== 'string' || !isObject(variables) || typeof operationName !== 'string')
    throw new ApiError('BAD_USER_INPUT', GRAPHQL_USAGE);
  return { query, variables, operationName: operationName || undefined };
}

function withinLimits(demand: Demand, variables: JsonObject) {
  const [cost, changes] = [demand.cost(variables), demand.changes(variables)];
  if (cost > LIMITS.queryCost)
    throw overLimit('queryCost', `The operation costs ${cost}`, 'Ask for smaller pages or fewer fields.');
  if (changes > LIMITS.changes)
    throw overLimit('changes', `The mutation makes ${changes} changes`, 'Send less at a time.');
  checkVariables(variables, demand.uses);
  return { cost, changes, topFields: demand.topFields };
}
