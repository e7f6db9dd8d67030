import type { Repository } from 'typeorm';
import type { Outbound } from '../../../platform/http/outbound';
import type { EndpointRow } from '../endpoints/endpoint.entity';
import type { Outcome } from '../queue/attempt';
import { typeOf } from '../queue/delivery.entity';
import type { Transport } from '../sending/transport';
import type { DiscourseAction } from './discourse-action';
import { DiscourseApi, rejection, Stop } from './discourse-api';
import { POST_ACTIONS } from './post-actions';
import { CHECK, type PostChecks } from './post-checks';
import { USER_ACTIONS } from './user-actions';

const ACTIONS = new Map<string, DiscourseAction>(Object.entries({ ...POST_ACTIONS, ...USER_ACTIONS }));

export const DISCOURSE_SUPPORTS = [...ACTIONS.keys()];

/** Carries deliveries out through Discourse's REST API. */
export function discourseTransport(
  endpoints: Repository<EndpointRow>,
  outbound: Outbound,
  checks: PostChecks,
): Transport {
  async function attempt(
    endpoint: EndpointRow,
    work: (api: DiscourseApi) => Promise<void>,
  ): Promise<Outcome> {
    try {
      const api = new DiscourseApi(endpoint, endpoints, outbound);
      await work(api);
      return { kind: 'done', wasSoAlready: !api.hasWritten };
    } catch (error) {
      if (error instanceof Stop) return error.outcome;
      throw error;
    }
  }
  return {
    atOnce: 1,
    test: (endpoint) => attempt(endpoint, (api) => api.checkKey()),
    send: (delivery, endpoint) =>
      attempt(endpoint, (api) => {
        if (delivery.action === CHECK) return checks.run(api, delivery, endpoint);
        const action = ACTIONS.get(typeOf(delivery));
        if (!action) throw rejection(`Discourse has no way to carry out ${typeOf(delivery)}.`);
        return action(api, delivery);
      }),
  };
}
