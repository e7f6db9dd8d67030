import { type EntityManager, In, MoreThan } from 'typeorm';
import { FALSE } from '../../../rules/plan';
import { rulesIn } from '../../../rules/ruleset';
import { Readings } from '../assessments/readings';
import { keyOf, standingCauses } from '../judging/action-records';
import { measureUntilDecided } from '../judging/evaluation';
import { InspectionRow } from '../log/inspection.entity';
import type { CompiledRuleset } from '../rulesets/compiled-ruleset';
import { type Undoing, undoingsIn } from './undoing';

const PAGE = 200;

/**
 * While a user is banned or held, Beadle's own conditionals remove or hold their new posts. Gives those actions that
 * would not have been taken without the sanctions being undone. Otherwise a ban's victims would stay silenced.
 */
export async function consequencesOf(
  undoings: readonly Undoing[],

  ruleset: CompiledRuleset,
  manager: EntityManager,
): Promise<Undoing[]> {
  const sanctions = undoings.filter(({ record: { targetType, action } }) => {
    const spec = ruleset.catalogue.contentType(targetType).actions.find(({ name }) => name === action);
    return targetType === 'user' && spec?.lasting && spec.severity;
  });
  const [first] = sanctions;
  if (!first) return [];

  const enforcing = ruleset.builtIns.filter(({ root }) =>
    rulesIn(root).every(({ spec }) => spec?.about === 'user'),
  );
  const { plan, possible } = ruleset.planOf(enforcing);

  const withoutUndone = sanctions
    .filter(({ record, conditionals }) => conditionals.length === standingCauses(record).length)
    .map(({ row, record }) => keyOf(row.submission, record));

  async function needlessIn(row: InspectionRow): Promise<Undoing[]> {
    // As of its end, because a rightful sanction may have come while it waited its turn.
    const receivedAt = (row.finishedAt ?? new Date()).toISOString();
    const submission = { ...row.submission, context: row.context, receivedAt, past: true, withoutUndone };
    return plan
      .results(await measureUntilDecided(plan, new Readings(ruleset, submission, possible)))
      .flatMap(([{ name }, outcome]) =>
        outcome === FALSE ? undoingsIn(row, { actionIndex: null, conditional: name }) : [],
      );
  }

  const found: Undoing[] = [];
  for (let after: string | undefined = '0'; after !== undefined;) {
    const rows: InspectionRow[] = await manager
      .createQueryBuilder(InspectionRow, 'row')
      .where({
        forumId: first.row.forumId,
        userId: In(sanctions.map(({ record }) => record.targetId)),
        position: MoreThan(after),
      })
      .andWhere('row.finished_at IS NOT NULL AND row.hits && :names', {
        names: enforcing.map(({ name }) => name),
      })
      .orderBy('row.position')
      .limit(PAGE)
      .getMany();
    found.push(...(await Promise.all(rows.map(needlessIn))).flat());
    after = rows[PAGE - 1]?.position;
  }
  const isAsked = ({ row, index, conditionals: [name = ''] }: Undoing) =>
    undoings.some((own) => own.row.id === row.id && own.index === index && own.conditionals.includes(name));
  return found.filter((each) => !isAsked(each));
}
