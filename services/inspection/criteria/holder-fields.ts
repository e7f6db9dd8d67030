import { unknown } from '../../../platform/content/assessment';
import { newSubmission } from '../../../platform/content/submission';
import { COSTLY } from '../../../platform/content/declaration';
import { checkLimit, LIMITS } from '../../../platform/limits';
import type { RequestContext } from '../../../platform/viewer';
import { findAttribute } from '../../../rules/attribute-names';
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
      const own = catalogue.attributes.filter(
        ({ about, type, cost }) => about === contentType && type === 'NUMBER' && cost < COSTLY,
      );
      const asked = (
        names ?? own.map(({ name }) => name).filter((name) => findAttribute(catalogue, name))
      ).map((name) => {
        const slot = ruleset.slotNamed(name);
        return {
          name,
          slot:
            slot?.attribute.about === contentType &&
            slot.attribute.type === 'NUMBER' &&
            slot.attribute.cost < COSTLY
              ? slot
              : undefined,
        };
      });
      const submission = newSubmission({
        forumId: viewer.forumId,
        contentType,
        entityId: id,
        event: 'recalculate',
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
