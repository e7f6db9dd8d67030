import { type Assessment, type AssessmentRequest, unknown } from '../../../platform/content/assessment';

export const reputationAssessment: Assessment<AssessmentRequest, AssessmentRequest> = {
  name: 'user',
  description: "A score from the user's other attributes.",
  version: '1',
  replayable: true,
  about: 'user',
  cost: 4,
  needs: ({ reputation }) => [...reputation.keys()],
  load: (requests) => [...requests],
  attributes: {
    reputation: {
      reads: 'reputation',
      type: 'NUMBER',
      description: 'Each attribute of `$settings.reputation` times its weight, added up. True counts as 1.',
      changedBy: 'any',
      measure({ settings, values }) {
        const terms = [...settings.reputation];
        const [missing] = terms.find(([name]) => values[name] === null) ?? [];
        if (terms.length === 0) return unknown('The ruleset has no weights in "$settings.reputation".');
        if (missing) return unknown(`${missing} is unknown.`);
        // Rounded, so that three times 0.1 is 0.3.
        return Number(
          terms.reduce((sum, [name, weight]) => sum + Number(values[name]) * weight, 0).toFixed(6),
        );
      },
    },
  },
};
