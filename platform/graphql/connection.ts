import 'reflect-metadata';
import { ArgsType, type ClassType, Directive, Field, Int, ObjectType } from 'type-graphql';
import { ApiError } from '../errors';
import { checkLimit, LIMITS } from '../limits';

export const DEFAULT_PAGE_SIZE = 20;
export const FIRST_DESCRIPTION = `How many to return, up to ${LIMITS.pageSize}.`;
export const AFTER_DESCRIPTION = 'The cursor after which to go on.';

@ArgsType()
export class PageArgs {
  @Field(() => Int, { nullable: true, defaultValue: DEFAULT_PAGE_SIZE, description: FIRST_DESCRIPTION })
  first?: number | null;

  @Field(() => String, { nullable: true, description: AFTER_DESCRIPTION })
  after?: string | null;
}

@Directive('@shareable')
@ObjectType({ simpleResolvers: true, description: 'Where a page ends.' })
class PageInfo {
  @Field(() => Boolean, { description: 'Whether more follows.' })
  hasNextPage!: boolean;

  @Field(() => String, { nullable: true, description: 'Pass it as `after` for the next page.' })
  endCursor!: string | null;
}

export interface Page<Node> {
  nodes: Node[];
  edges: { node: Node; cursor: string }[];
  pageInfo: PageInfo;
}

/** The GraphQL type of a page of `nodeType`, by the cursor connection convention. */
export function connectionOf(nodeType: ClassType): ClassType {
  const { name } = nodeType;

  @ObjectType(`${name}Edge`, { simpleResolvers: true, description: `One ${name} with its place in a list.` })
  class Edge {
    @Field(() => nodeType, { description: 'The item.' })
    node!: unknown;

    @Field(() => String, { description: 'Pass it as `after` for what follows this item.' })
    cursor!: string;
  }

  @ObjectType(`${name}Connection`, {
    simpleResolvers: true,
    description: `One page of a list of ${name} items.`,
  })
  class Connection {
    @Field(() => [nodeType], { description: 'The items.' })
    nodes!: unknown[];

    @Field(() => [Edge], { description: 'The items with their cursors.' })
    edges!: Edge[];

    @Field(() => PageInfo, { description: 'Where the page ends.' })
    pageInfo!: PageInfo;
  }
  return Connection;
}

export function encodeCursor(...numbers: (string | number)[]): string {
  return Buffer.from(numbers.join(':')).toString('base64url');
}

export function decodeCursor(cursor: string, parts: number): string[] {
  const numbers = Buffer.from(cursor, 'base64url').toString().split(':');
  if (numbers.length === parts && numbers.every((number) => /^\d{1,18}$/.test(number))) return numbers;
  throw notACursor();
}

export function notACursor(): ApiError {
  return new ApiError(
    'BAD_USER_INPUT',
    '"after" is not a cursor of this list. Pass one exactly as it was returned.',
  );
}

export function pageSize({ first }: PageArgs): number {
  const size = first ?? DEFAULT_PAGE_SIZE;
  if (size < 0) throw new ApiError('BAD_USER_INPUT', '"first" must not be negative.');
  checkLimit('The page', size, LIMITS.pageSize, 'items');
  return size;
}

export function readPageArgs(args: PageArgs): { size: number; after: string | undefined } {
  return { size: pageSize(args), after: args.after ? decodeCursor(args.after, 1)[0] : undefined };
}

/** `rows` holds one more than the page, if there is one. */
export function toPage<Row>(rows: readonly Row[], size: number, positionOf: (row: Row) => string): Page<Row> {
  const nodes = rows.slice(0, size);
  const edges = nodes.map((node) => ({ node, cursor: encodeCursor(positionOf(node)) }));
  return {
    nodes,
    edges,
    pageInfo: { hasNextPage: rows.length > size, endCursor: edges.at(-1)?.cursor ?? null },
  };
}

export function mapPage<Row, Node>({ edges, pageInfo }: Page<Row>, toNode: (row: Row) => Node): Page<Node> {
  const mapped = edges.map(({ node, cursor }) => ({ node: toNode(node), cursor }));
  return { nodes: mapped.map(({ node }) => node), edges: mapped, pageInfo };
}
