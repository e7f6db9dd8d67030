import { VERDICTS } from '../../rules/vocabulary';
import { plural, table } from '../terminal';
import type { BadRow } from './export-row';
import type { Moderated } from './sender';

const countIn = (counts: Map<string, number>, name: string) => counts.set(name, (counts.get(name) ?? 0) + 1);
const mostFirst = (counts: Map<string, number>) =>
  [...counts].sort((a, b) => b[1] - a[1] || a[0].localeCompare(b[0]));

export class Summary {
  readonly badRows: BadRow[] = [];
  private moderated = 0;
  private repeated = 0;
  private unmonitored = 0;
  private readonly verdicts = new Map<string, number>(VERDICTS.map((verdict) => [verdict, 0]));
  private readonly conditionals = new Map<string, number>();
  private readonly actions = new Map<string, number>();

  add(outcome: Moderated | BadRow): void {
    if ('problem' in outcome) return void this.badRows.push(outcome);
    const { verdict, monitored, matchedConditionals, actions } = outcome.inspection;
    this.moderated++;
    if (outcome.repeated) this.repeated++;
    if (!monitored) this.unmonitored++;
    countIn(this.verdicts, verdict);
    for (const name of new Set(matchedConditionals)) countIn(this.conditionals, name);
    for (const { name, state } of actions) if (state === 'APPLIED') countIn(this.actions, name);
  }

  toJSON(): object {
    const { moderated, repeated, unmonitored, badRows } = this;
    const [verdicts, conditionals, actions] = [this.verdicts, this.conditionals, this.actions].map((counts) =>
      Object.fromEntries(counts),
    );
    return { moderated, repeated, unmonitored, verdicts, conditionals, actions, badRows };
  }

  toString(): string {
    const section = (heading: string, rows: [string, number][]) =>
      rows.length > 0 ? [`\n${table([heading, 'Posts'], rows)}`] : [];
    const note = (count: number, text: string) => (count > 0 ? [text] : []);
    return [
      `Moderated ${plural(this.moderated, 'post')}.`,
      ...note(this.badRows.length, `Left out ${plural(this.badRows.length, 'row')}, listed above.`),
      ...note(
        this.repeated,
        `Already stored, so counted with the verdict from then: ${this.repeated}. To judge anew, pass --id-prefix.`,
      ),
      ...note(
        this.unmonitored,
        `Outside the monitored boards and groups, so allowed unchecked: ${this.unmonitored}.`,
      ),
      ...section('Verdict', [...this.verdicts]),
      ...section('Conditional', mostFirst(this.conditionals)),
      ...section('Action applied', mostFirst(this.actions)),
    ].join('\n');
  }
}
