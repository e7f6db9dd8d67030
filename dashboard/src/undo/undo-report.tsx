import { Stack, Table, Text } from '@mantine/core';
import { count, excerptOf, formatNumber } from '../components/format';
import { Inline } from '../components/forum-text';
import { inspectionPath } from '../components/links';
import { Dotted, Entry, Rows } from '../components/rows';
import { InlineError } from '../components/states';
import { textOf } from '../inspection/wording';
import { actionWords, capitalised } from '../rules/language/wording';
import classes from '../rules/rules.module.css';
import { sumOf, type Undo } from './operations';

const SAMPLES_OPEN = 3;

function headlineOf(undo: Undo): string {
  const [lifted, stands] = [sumOf(undo, 'lifted'), sumOf(undo, 'stands')];
  if (undo.tallies.length === 0) return undo.preview ? 'There is nothing to undo.' : 'Nothing was undone.';
  const verb = undo.preview ? 'will be' : lifted === 1 ? 'was' : 'were';
  const staying = `${formatNumber(stands)} ${stands === 1 ? 'stays' : 'stay'} in force for another reason.`;
  return `${count(lifted, 'action')} ${verb} lifted.${stands > 0 ? ` ${staying}` : ''}`;
}

function Samples({ undo, outcome, title }: { undo: Undo; outcome: 'lifted' | 'stands'; title: string }) {
  const samples = undo.samples.filter((each) => each.outcome === outcome.toUpperCase());
  if (samples.length === 0) return null;
  return (
    <details className={classes.more} open={outcome === 'stands' || samples.length <= SAMPLES_OPEN}>
      <summary>
        {title}
        {samples.length < sumOf(undo, outcome) && ` (the first ${samples.length})`}
      </summary>
      <div className={classes.scrolls}>
        <Rows label={title}>
          {samples.map(({ action, note, inspectionId, inspection }, index) => {
            const text = textOf(inspection?.data);
            return (
              <Entry
                key={index}
                detail={
                  <Dotted parts={[capitalised(actionWords(action)), note && <Inline>{note}</Inline>]} />
                }
              >
                <a
                  href={inspectionPath(inspectionId)}
                  target="_blank"
                  rel="noreferrer"
                  className={classes.excerpt}
                >
                  <Inline>{text ? excerptOf(text) : (inspection?.entityId ?? 'No longer in the log')}</Inline>
                </a>
              </Entry>
            );
          })}
        </Rows>
      </div>
    </details>
  );
}

/** What an undo will come to, or came to. */
export function UndoReport({ undo }: { undo: Undo }) {
  const { preview, status, tallies, error, done, total } = undo;
  return (
    <Stack gap="sm">
      <Text role="status" fw={600}>
        {status !== 'COMPLETED' &&
          `It stopped after ${formatNumber(done)} of ${count(total, 'inspection')}. `}
        {headlineOf(undo)}
      </Text>
      <InlineError error={error && new Error(error)} />
      {tallies.length > 0 && (
        <Table
          className={classes.figures}
          data={{
            head: ['Action', preview ? 'To lift' : 'Lifted', 'Stays', 'Already over'],
            body: tallies.map(({ action, lifted, stands, alreadyEnded }) => [
              capitalised(actionWords(action)),
              ...[lifted, stands, alreadyEnded].map(formatNumber),
            ]),
          }}
        />
      )}
      <Samples undo={undo} outcome="stands" title="What stays, and why" />
      <Samples undo={undo} outcome="lifted" title={preview ? 'What will be lifted' : 'What was lifted'} />
    </Stack>
  );
}
