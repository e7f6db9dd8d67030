import { AuditRow } from '../../platform/audit/audit.entity';
import { AuditTrailResolver } from '../../platform/audit/audit-trail.resolver';
import { buildSubgraph } from '../../platform/graphql/build-subgraph';
import { PersonalDataResolver } from '../../platform/personal-data/personal-data.resolver';
import { PERSONAL_AUDIT } from '../../platform/personal-data/personal-table';
import type { ServiceDefinition } from '../../platform/service';
import { AuditResolver } from './audit/audit.resolver';
import { CreateRecords } from './migrations/1-create-records';
import { Eraser } from './privacy/eraser';
import { Erasure } from './privacy/erasure.entity';
import { Exporter } from './privacy/exporter';
import { PrivacyResolver } from './privacy/privacy.resolver';

/** What spans every service: the audit log, and the export and erasure of a user's data. */
export const recordsService: ServiceDefinition = {
  name: 'records',
  entities: [Erasure, AuditRow],
  migrations: [CreateRecords],

  create({ database, peers, logger }) {
    const eraser = new Eraser(database.getRepository(Erasure), peers, logger);
    return {
      background: [eraser.jobs.worker],
      schema: buildSubgraph({
        resolvers: [
          new AuditResolver(peers),
          new PrivacyResolver(new Exporter(peers), eraser, database),
          new AuditTrailResolver(database),
          new PersonalDataResolver(database, [PERSONAL_AUDIT]),
        ],
      }),
    };
  },
};
