import { unknown } from '../../../platform/content/assessment';
import { COSTLY } from '../../../platform/content/declaration';
import { newSubmission } from '../../../platform/content/submission';
import { checkLimit, LIMITS } from '../../../platform/limits';
import type { RequestContext } from '../../../platform/viewer';
import { findAttribute } from '../../../rules/attribute-names';
import { RECALCULATE } from '../../../rules/events';
import type { AttributeSpec } from '../../../rules/vocabulary';
import { Readings } from '../assessments/readings';
import { attributeValue } from '../judging/explanation';
import type { Rulesets } from '../rulesets/rulesets';
import type { HeldCriteria } from './held-criteria';

export const HELD_CRITERION_TYPE = `
  "A criterion that an entity holds."
  type HeldCriterion {
    "Its name when it was gained."
    name: String!
    "When it was gained."
    gainedAt: DateTime!
    "The inspection in which it was gained."
    inspectionId: ID!
  }`;

export const HOLDER_FIELDS = `
  "The criteria that it holds, oldest first."
  criteria: [HeldCriterion!]!
  "Its number attributes, as rules would see them now. They cover all boards, so a moderator of only some gets none."
  metrics("Which, as rules write them: \`user:postCount(30d)\`. By default, all that need no arguments." names: [String!]): [AttributeValue!]!`;

/** The resolvers of the fields that the inspection service adds to entities that can hold criteria. */
export function holderFields(contentType: string, criteria: HeldCriteria, rulesets: Rulesets) {
  const isMetric = ({ about, type, cost }: AttributeSpec) =>
    about === contentType && type === 'NUMBER' && cost < COSTLY;
  return {
    criteria: ({ id }: { id: string }, _: never, context: RequestContext) =>
      criteria.listOf(context, { forumId: context.viewer.forumId, contentType, entityId: id }),

    async metrics(
      { id }: { id: string },
      { names }: { names?: string[] | null },
      { viewer }: RequestContext,
    ) {
      checkLimit('The list', names?.length ?? 0, LIMITS.pageSize, 'names');
      if (viewer.boardIds) return [];
      const { compiled: ruleset } = await rulesets.inForce(viewer.forumId);
      const { catalogue } = ruleset;
      const all = () =>
        catalogue.attributes
          .filter((spec) => isMetric(spec) && findAttribute(catalogue, spec.name))
          .map(({ name }) => name);
      const asked = (names ?? all()).map((name) => {
        const slot = ruleset.slotNamed(name);
        return { name, slot: slot && isMetric(slot.attribute) ? slot : undefined };
      });
      const submission = newSubmission({
        forumId: viewer.forumId,
        contentType,
        entityId: id,
        event: RECALCULATE,
      });
      const readings = new Readings(
        ruleset,
        submission,
        ruleset.withNeeds(asked.flatMap(({ slot }) => slot ?? [])),
      );
      return Promise.all(
        asked.map(async ({ name, slot }) =>
          attributeValue(
            name,
            slot
              ? await readings.load(slot)
              : unknown(`It is not one of a ${contentType}'s number attributes.`),
          ),
        ),
      );
    },
  };
}
