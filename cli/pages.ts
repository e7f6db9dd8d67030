import type { JsonObject } from '../platform/collections';
import type { Client } from './client';

interface Page<Node> {
  nodes: Node[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

/** Every item of a connection. The query takes `$after`. */
export async function allPages<Node>(client: Client, query: string, variables: JsonObject): Promise<Node[]> {
  const nodes: Node[] = [];
  for (let page: Page<Node> | undefined; page?.pageInfo.hasNextPage !== false;) {
    page = await client.request<Page<Node>>(query, { ...variables, after: page?.pageInfo.endCursor });
    nodes.push(...page.nodes);
  }
  return nodes;
}
