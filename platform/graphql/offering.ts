import { parse } from 'graphql';
import type { Peers } from './peers';

const HAS_TYPE = parse('query HasType($name: String!) { __type(name: $name) { name } }');

/**
 * Gives the names of the services that have a protocol's input type, in a lasting order.
 * It asks at the first use, because some of them ask this service as they start.
 */
export function offering(peers: Peers, typeName: string): () => Promise<string[]> {
  let known: string[] | undefined;
  const ask = async (service: string) =>
    (await peers.call(service, HAS_TYPE, { name: typeName })) ? [service] : [];
  return async () => (known ??= (await Promise.all(peers.names.toSorted().map(ask))).flat());
}
