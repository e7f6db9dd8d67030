import { AuditRow } from '../../platform/audit/audit.entity';
import { AuditTrailResolver } from '../../platform/audit/audit-trail.resolver';
import { newPruner } from '../../platform/database/pruning';
import { buildSubgraph } from '../../platform/graphql/build-subgraph';
import { PersonalDataResolver } from '../../platform/personal-data/personal-data.resolver';
import type { ServiceDefinition } from '../../platform/service';
import { DELIVERY_PERSONAL_DATA } from './delivery.personal-data';
import { DiscourseResolver } from './discourse/discourse.resolver';
import { DiscourseEvents } from './discourse/discourse-events';
import { discourseTransport } from './discourse/discourse-transport';
import { PostChecks } from './discourse/post-checks';
import { ProfileRow } from './discourse/profile.entity';
import { EndpointRow } from './endpoints/endpoint.entity';
import { EndpointResolver } from './endpoints/endpoint.resolver';
import { Endpoints } from './endpoints/endpoints';
import { Feed } from './feed/feed';
import { FeedResolver } from './feed/feed.resolver';
import { CreateDeliveries } from './migrations/1-create-deliveries';
import { DeliveryRow } from './queue/delivery.entity';
import { DeliveryResolver } from './queue/delivery.resolver';
import { DeliveryLog } from './queue/delivery-log';
import { DeliveryQueue } from './queue/delivery-queue';
import { Intake } from './queue/intake';
import { addPendingGauges } from './queue/pending-gauges';
import { DELIVERY_PRUNING } from './queue/pruning';
import { chat, discord, slack } from './sending/chat';
import { Sender } from './sending/sender';
import { standardWebhook } from './sending/standard-webhook';

/** Brings actions to the forum, and `webhook` actions to the endpoints that admins have named. */
export const deliveryService: ServiceDefinition = {
  name: 'delivery',
  entities: [EndpointRow, DeliveryRow, ProfileRow, AuditRow],
  migrations: [CreateDeliveries],

  create({ database, signals, peers, outbound, publicUrl, logger, metrics }) {
    const [endpointRows, deliveryRows] = [
      database.getRepository(EndpointRow),
      database.getRepository(DeliveryRow),
    ];
    const queue = new DeliveryQueue(deliveryRows, metrics);
    const intake: Intake = new Intake({ database, peers, signals, logger, onQueued: () => sender.wake() });
    const checks = new PostChecks(deliveryRows, intake, peers);
    const transports = {
      DISCOURSE: discourseTransport(endpointRows, outbound, checks),
      WEBHOOK: standardWebhook(outbound),
      SLACK: chat(slack, outbound, publicUrl),
      DISCORD: chat(discord, outbound, publicUrl),
    };
    const sender = new Sender({ endpoints: endpointRows, queue, transports, signals, logger });
    const endpoints = new Endpoints(endpointRows, intake, outbound);
    const pruner = newPruner(database, DELIVERY_PRUNING, logger);
    addPendingGauges(database, metrics);
    return {
      background: [sender, intake, pruner],
      schema: buildSubgraph({
        resolvers: [
          new DeliveryResolver(new DeliveryLog(deliveryRows, intake), sender.wake),
          new EndpointResolver(endpoints, sender),
          new FeedResolver(new Feed(endpointRows, queue, intake), endpoints),
          new DiscourseResolver(
            endpointRows,
            new DiscourseEvents(peers, checks, database.getRepository(ProfileRow)),
          ),
          new AuditTrailResolver(database),
          new PersonalDataResolver(database, DELIVERY_PERSONAL_DATA),
        ],
      }),
    };
  },
};
