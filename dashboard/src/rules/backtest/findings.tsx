import { Badge, Paper } from '@mantine/core';
import { Link } from 'wouter';
import { graphql, type SchemaType } from '../../api/graphql';
import { usePages } from '../../api/hooks';
import { excerptOf } from '../../components/format';
import { Inline } from '../../components/forum-text';
import { inspectionPath } from '../../components/links';
import { Dotted, Entry, Rows } from '../../components/rows';
import { Loaded, LoadMore } from '../../components/states';
import { textOf } from '../../inspection/wording';
import { capitalised } from '../language/wording';
import classes from '../rules.module.css';

const TREATMENTS = { ALLOW: 'allowed', FLAG: 'flagged', HOLD: 'held', REMOVE: 'removed', BLOCK: 'refused' };
const DECISIONS = {
  APPROVE: 'approved it',
  HOLD: 'held it',
  REMOVE: 'removed it',
  SPAM: 'marked it as spam',
};

const FindingsQuery = graphql(`
  query BacktestFindings($id: ID!, $change: BacktestChange!, $after: String) {
    backtest(id: $id) {
      findings(change: $change, after: $after) {
        nodes {
          before
          after
          conditionals
          decision
          inspection {
            id
            data
          }
        }
        pageInfo {
          hasNextPage
          endCursor
        }
      }
    }
  }
`);

interface Props {
  id: string;
  change: SchemaType<'BacktestChange'>;
  label: string;
}

/** The posts that a draft treats differently in one way. */
export function Findings({ id, change, label }: Props) {
  const pages = usePages(FindingsQuery, { id, change }, ({ backtest }) => backtest?.findings);
  return (
    <Loaded query={pages}>
      {(findings) => (
        <Paper className={classes.scrolls}>
          <Rows label={label}>
            {findings.map(({ before, after, conditionals, decision, inspection }, index) => {
              const text = textOf(inspection?.data);
              const disagrees = change !== 'UNCERTAIN' && (decision === 'APPROVE') !== (after === 'ALLOW');
              const outcome = change === 'UNCERTAIN' ? 'uncertain' : TREATMENTS[after];
              const parts = [
                `${capitalised(TREATMENTS[before])}, now ${outcome}`,
                conditionals.length > 0 && <Inline>{conditionals.join(', ')}</Inline>,
              ];
              return (
                <Entry key={index} detail={<Dotted parts={parts} />}>
                  {inspection ? (
                    <Link href={inspectionPath(inspection.id)} className={classes.excerpt}>
                      <Inline>{text ? excerptOf(text) : '(no text)'}</Inline>
                    </Link>
                  ) : (
                    'No longer in the log'
                  )}
                  {decision && (
                    <Badge color={disagrees ? 'orange' : 'gray'}>A moderator {DECISIONS[decision]}</Badge>
                  )}
                </Entry>
              );
            })}
          </Rows>
          <LoadMore pages={pages} />
        </Paper>
      )}
    </Loaded>
  );
}
