import { graphql, type ResultOf } from '../api/graphql';
import { formatNumber, formatValue } from '../components/format';
import { Facts } from '../components/page';
import classes from './assessment-list.module.css';

export const AssessmentFragment = graphql(`
  fragment AssessmentEntry on AssessmentResult {
    name
    revision
    durationMs
    attributes {
      name
      value
      reason
    }
  }
`);

/** How long each took, and on opening one, what it found. */
export function AssessmentList({ assessments }: { assessments: ResultOf<typeof AssessmentFragment>[] }) {
  const longest = Math.max(0.01, ...assessments.map(({ durationMs }) => durationMs));
  return (
    <div>
      {assessments.map(({ name, revision, durationMs, attributes }, index) => (
        <details key={index} className={classes.assessment}>
          <summary>
            <span>
              {name}
              {revision === 'PREVIOUS' && ', before the edit'}
            </span>
            <span className={classes.bar} style={{ width: `${(durationMs / longest) * 100}%` }} />
            <span className={classes.duration}>{formatNumber(durationMs)} ms</span>
          </summary>
          <Facts
            facts={Object.fromEntries(
              attributes.map(({ name, value, reason }) => [
                name,
                value === null ? (reason ?? 'Unknown') : formatValue(value),
              ]),
            )}
          />
        </details>
      ))}
    </div>
  );
}
