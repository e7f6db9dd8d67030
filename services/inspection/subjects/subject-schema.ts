import {
  AFTER_DESCRIPTION,
  DEFAULT_PAGE_SIZE,
  FIRST_DESCRIPTION,
} from '../../../platform/graphql/connection';
import { KEY, OUTGOING_KEY, referTo } from '../../../platform/graphql/entity-reference';
import type { ReferenceResolver, SchemaExtension } from '../../../platform/graphql/federation';
import { type RequestContext, seesBoard } from '../../../platform/viewer';
import type { Catalogue, KnownContentType } from '../catalogue/catalogue';
import type { HeldCriteria } from '../criteria/held-criteria';
import { HELD_CRITERION_TYPE, HOLDER_FIELDS, holderFields } from '../criteria/holder-fields';
import { type Inspection, inspectionOf } from '../log/inspection.types';
import type { InspectionLog } from '../log/inspection-log';
import type { Inspector } from '../pipeline/inspector';
import type { Rulesets } from '../rulesets/rulesets';
import { subjectFields } from './subject-fields';

const commonTypeDefs = (typeNames: string[]) => `
  "An entity of any content type."
  union Subject = ${typeNames.join(' | ')}

  extend type Inspection {
    "The entity as it is now. Null for one that was refused, and so never saved."
    subject: Subject
    "The user that it is about, or the author."
    user: User
  }`;

const contextTypeDefs = ({ typeName }: KnownContentType) => `type ${typeName} ${OUTGOING_KEY} { id: ID! }`;

const inspectedTypeDefs = ({ typeName, hasCriteria }: KnownContentType) => `
  type ${typeName} ${KEY} {
    id: ID!
    "What inspection has made of its current revision."
    inspectionStatus: EntityInspectionStatus!
    "Its inspections, newest first."
    inspections(
      "${FIRST_DESCRIPTION}" first: Int = ${DEFAULT_PAGE_SIZE}
      "${AFTER_DESCRIPTION}" after: String
    ): InspectionConnection!
    ${hasCriteria ? HOLDER_FIELDS : ''}
  }

  type ${typeName}Submission ${KEY} {
    id: ID!
    """
    Selecting it runs the inspection at once and waits for its verdict, its actions and what follows from them, for up to 10 seconds.
    If that is not enough, it comes back unfinished and goes on. Null if retention has deleted it.
    """
    inspection: Inspection
  }`;

/** The part of this subgraph that follows from the content types' declarations. */
export function subjectSchema(
  catalogue: Catalogue,
  log: InspectionLog,
  inspector: Inspector,
  criteria: HeldCriteria,
  rulesets: Rulesets,
) {
  const { contentTypes, inspected } = catalogue;
  const extension: SchemaExtension = {
    typeDefs: [
      HELD_CRITERION_TYPE,
      commonTypeDefs(contentTypes.map(({ typeName }) => typeName)),
      ...contentTypes.map((each) =>
        inspected.includes(each) ? inspectedTypeDefs(each) : contextTypeDefs(each),
      ),
    ].join('\n'),
    resolvers: {
      Inspection: {
        user: ({ userId }: Inspection) => referTo(userId),
        subject({ contentType, entityId, screening, previousData }: Inspection) {
          if (screening && !previousData) return null;
          const typeName = contentTypes.find(({ name }) => name === contentType)?.typeName;
          return typeName && { __typename: typeName, id: entityId };
        },
      },
    },
  };
  const references: Record<string, ReferenceResolver> = {};

  for (const contentType of inspected) {
    const { name, typeName } = contentType;
    references[typeName] = references[`${typeName}Submission`] = (_, id) => ({ id });
    extension.resolvers[typeName] = {
      ...subjectFields(contentType, log, inspector),
      ...(contentType.hasCriteria && holderFields(name, criteria, rulesets)),
    };
    extension.resolvers[`${typeName}Submission`] = {
      async inspection({ id }: { id: string }, _: never, { viewer }: RequestContext) {
        const row = await inspector.inspectNow(viewer.forumId, name, id);
        return row?.forumId === viewer.forumId && seesBoard(viewer, row.boardId) ? inspectionOf(row) : null;
      },
    };
  }
  return { extension, references };
}
