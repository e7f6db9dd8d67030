import { Anchor, Text } from '@mantine/core';
import { type KeyboardEvent, useState } from 'react';
import { Section } from '../components/page';
import { Rows } from '../components/rows';
import { useShortcuts } from '../components/shortcuts';
import { Loaded } from '../components/states';
import { isLocal, isYesOrNo, standsOut, takesCorrection } from './score';
import { ScoreRow } from './score-row';
import { type Score, useScores } from './use-scores';

/** A letter typed at a score's buttons must not decide on the post. Escape leaves them, as it does a field. */
function keepKeys(event: KeyboardEvent): void {
  if (event.key === 'Escape' && event.target instanceof HTMLElement) event.target.blur();
  if (/^(\p{L}|Escape)$/u.test(event.key)) event.stopPropagation();
}

function ScoreList({ inspectionId, scores }: { inspectionId: string; scores: Score[] }) {
  const [typingFor, setTypingFor] = useState<string>();
  const correctable = scores.filter(takesCorrection);
  const first = correctable.find((score) => !isYesOrNo(score));
  useShortcuts(
    'Deciding',
    first ? [{ keys: 'c', label: 'Correct a score', run: () => setTypingFor(first.attribute) }] : [],
  );
  return (
    <>
      <div onKeyDown={keepKeys}>
        <Rows label="Scores">
          {scores.map((score) => (
            <ScoreRow
              key={score.attribute}
              inspectionId={inspectionId}
              score={score}
              typing={typingFor === score.attribute}
              onTyping={(typing) => setTypingFor(typing ? score.attribute : undefined)}
            />
          ))}
        </Rows>
      </div>
      {correctable.length > 0 && (
        <Text size="xs" c="dimmed">
          A correction teaches this forum’s model
          {!correctable.every(isLocal) && ', or is sent to the provider that gave the score'}. It does nothing
          to the post.
        </Text>
      )}
    </>
  );
}

/** What models and providers make of the text that an inspection read. Nothing if there is no score. */
export function ScoresSection({ inspectionId }: { inspectionId: string }) {
  const query = useScores(inspectionId);
  const [unfolded, setUnfolded] = useState(false);
  const scores = query.data?.inspection?.scores ?? [];
  if (scores.length === 0 && (query.data || !query.error)) return null;

  const notable = scores.filter(standsOut);
  const fold = notable.length < scores.length && (
    <Anchor component="button" size="xs" aria-expanded={unfolded} onClick={() => setUnfolded(!unfolded)}>
      {unfolded ? 'Show fewer' : `Show ${scores.length - notable.length} more`}
    </Anchor>
  );
  const shown = unfolded ? scores : notable;
  return (
    <Section title="Scores" aside={fold}>
      <Loaded query={query}>
        {() => shown.length > 0 && <ScoreList inspectionId={inspectionId} scores={shown} />}
      </Loaded>
    </Section>
  );
}
