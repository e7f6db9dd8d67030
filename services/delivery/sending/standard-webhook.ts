import { randomUUID } from 'node:crypto';
import { Webhook } from 'standardwebhooks';
import type { Outbound } from '../../../platform/http/outbound';
import { type EndpointRow, secretsOf } from '../endpoints/endpoint.entity';
import { type DeliveryRow, typeOf } from '../queue/delivery.entity';
import { post, type Transport } from './transport';

/** Posts each delivery as JSON, signed by the Standard Webhooks specification. */
export function standardWebhook(outbound: Outbound): Transport {
  function send(endpoint: EndpointRow, id: string, event: { type: string; timestamp: Date; data: object }) {
    const body = JSON.stringify(event);
    const now = new Date();
    const headers = {
      'content-type': 'application/json',
      'webhook-id': id,
      'webhook-timestamp': String(Math.floor(now.getTime() / 1000)),
      'webhook-signature': secretsOf(endpoint)
        .map((secret) => new Webhook(secret).sign(id, now, body))
        .join(' '),
    };
    return post(outbound, { url: new URL(endpoint.url ?? ''), headers, body });
  }
  return {
    atOnce: 8,
    send: (delivery, endpoint) =>
      send(endpoint, delivery.id, {
        type: typeOf(delivery),
        timestamp: delivery.createdAt,
        data: dataOf(delivery),
      }),
    test: (endpoint) =>
      send(endpoint, randomUUID(), { type: 'endpoint.test', timestamp: new Date(), data: {} }),
  };
}

/** The fields of a `Delivery` that are the same at every attempt. */
function dataOf(delivery: DeliveryRow): object {
  const { id, targetType, targetId, action, settings, expiresAt, matter, reversal } = delivery;
  const { cause, conditionals, actor, inspectionId, subjectType, subjectId, createdAt } = delivery;
  return {
    ...{ id, type: typeOf(delivery), targetType, targetId, action, settings, expiresAt, matter, reversal },
    ...{ cause, conditionals, actor, inspectionId, subjectType, subjectId, createdAt },
  };
}
