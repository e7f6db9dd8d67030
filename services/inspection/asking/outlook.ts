import 'reflect-metadata';
import { Directive, Field, ObjectType, registerEnumType } from 'type-graphql';
import { COSTLY } from '../../../platform/content/declaration';
import { Answer, readQuestion } from '../../../platform/content/questions';
import { KEY } from '../../../platform/graphql/entity-reference';
import type { Viewer } from '../../../platform/viewer';
import { verdictOf } from '../../../rules/decision';
import { type Slot, TRUE } from '../../../rules/plan';
import { canBe } from '../../../rules/prospects';
import type { Conditional, Rule } from '../../../rules/ruleset';
import { slotsIn } from '../../../rules/template';
import { Readings } from '../assessments/readings';
import { isMonitored } from '../judging/evaluation';
import { Verdict } from '../judging/judgement.types';
import { messagesFor, withMessages } from '../judging/messages';
import type { Rulesets } from '../rulesets/rulesets';

enum Outlook {
  ALLOWED = 'ALLOWED',
  HELD = 'HELD',
  REFUSED = 'REFUSED',
  DEPENDS_ON_TEXT = 'DEPENDS_ON_TEXT',
}

registerEnumType(Outlook, {
  name: 'Outlook',
  description: 'What to tell someone who is about to write.',
  valuesConfig: {
    ALLOWED: { description: 'It will be shown, whatever it says.' },
    HELD: { description: 'It will be held at least, whatever it says.' },
    REFUSED: { description: 'It will be refused or removed, whatever it says.' },
    DEPENDS_ON_TEXT: { description: 'It may be shown, and may not.' },
  },
});

@Directive(KEY)
@ObjectType({ simpleResolvers: true, description: 'What will become of a post that is yet to be written.' })
export class PostingOutlook extends Answer {
  @Field(() => Outlook, { description: 'In a word.' })
  outlook!: Outlook;

  @Field(() => Verdict, { description: 'The verdict that is certain already.' })
  atBest!: string;

  @Field(() => Verdict, { description: 'The strongest verdict that the text could lead to.' })
  atWorst!: string;

  @Field(() => [String], { description: 'The messages of the conditionals that are certain to refuse it.' })
  messages!: string[];
}

/** The text, chance and whatever is costly stay open. All else is measured. */
const isForeseeable = ({ attribute: { about, universal, random, cost } }: Slot) =>
  (about !== null || !!universal) && !random && cost < COSTLY;

export async function foretell(rulesets: Rulesets, { forumId }: Viewer, id: string): Promise<PostingOutlook> {
  const { submission } = readQuestion(id, forumId);
  const { compiled: ruleset } = await rulesets.inForce(forumId);
  const { plan, possible } = ruleset.planFor(submission.contentType, submission.event, {
    withBuiltIns: true,
  });
  const readings = new Readings(ruleset, submission, possible.filter(isForeseeable));
  const monitored = await isMonitored(submission, ruleset, readings);
  await Promise.all(
    plan.slots.filter((slot) => monitored && isForeseeable(slot)).map((slot) => readings.load(slot)),
  );

  const results = plan
    .results(plan.slots.map((slot) => readings.get(slot)?.value))
    .filter(([{ mode }]) => monitored && mode === 'live');
  const valueOf = ({ spec, change }: Rule) =>
    spec ? readings.get({ attribute: spec, change })?.value : null;
  const certain = results.filter(([, outcome]) => outcome === TRUE).map(([conditional]) => conditional);
  const open = results.map(([conditional]) => conditional).filter(({ root }) => canBe(true, root, valueOf));
  const [atBest = 'ALLOW', atWorst = 'ALLOW'] = [certain, open].map((list) =>
    verdictOf(list.flatMap(({ actions }) => actions)),
  );

  let outlook = atBest === 'HOLD' ? Outlook.HELD : Outlook.REFUSED;
  if (atBest === 'ALLOW') outlook = atWorst === 'ALLOW' ? Outlook.ALLOWED : Outlook.DEPENDS_ON_TEXT;
  return { id, outlook, atBest, atWorst, messages: messagesFor(atBest, await refusalsOf(certain, readings)) };
}

async function refusalsOf(conditionals: readonly Conditional[], readings: Readings): Promise<string[]> {
  const refusals = conditionals.flatMap((conditional) =>
    conditional.actions
      .filter(
        ({ spec, templates }) =>
          spec.verdict === 'BLOCK' && Object.values(templates).flatMap(slotsIn).every(isForeseeable),
      )
      .map((action) => withMessages(action, conditional, readings)),
  );
  return [
    ...new Set(
      (await Promise.all(refusals)).flatMap(({ settings: { message } }) => (message ? String(message) : [])),
    ),
  ];
}
