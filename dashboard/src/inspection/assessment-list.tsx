import { graphql, type ResultOf } from '../api/graphql';
import { formatMeasured, formatNumber } from '../components/format';
import { Inline } from '../components/forum-text';
import { Grounds } from '../components/grounds';
import { MeasuredFragment } from '../components/measured';
import classes from './assessment-list.module.css';

export const AssessmentFragment = graphql(
  `
    fragment AssessmentEntry on AssessmentResult {
      name
      revision
      durationMs
      attributes {
        ...Measured
      }
    }
  `,
  [MeasuredFragment],
);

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
          <dl>
            {attributes.map((each) => (
              <div key={each.name}>
                <dt>{each.name}</dt>
                <dd>
                  <Inline>
                    {each.value === null ? (each.reason ?? 'Unknown') : formatMeasured(each.value)}
                  </Inline>
                </dd>
                <dd className={classes.grounds}>
                  <Grounds of={each} />
                </dd>
              </div>
            ))}
          </dl>
        </details>
      ))}
    </div>
  );
}
