import { Button } from '@mantine/core';
import { useState } from 'react';
import { graphql, type ResultOf } from '../../api/graphql';
import { useApiQuery } from '../../api/hooks';
import { count } from '../../components/format';
import { Section } from '../../components/page';
import { RelativeTime } from '../../components/relative-time';
import { Loaded } from '../../components/states';
import { capitalised } from '../../rules/language/wording';
import { Hint, Row, Rows } from '../rows';
import { ResetDialog } from './reset-dialog';

const WHILE_LEARNING_MS = 1000;

const LocalModelsQuery = graphql(`
  query LocalModels {
    localModels {
      attribute
      meaning
      baseVersion
      version
      lessons
      learnedAt
      learning
    }
  }
`);

type LocalModel = ResultOf<typeof LocalModelsQuery>['localModels'][number];

function LastLearning({ model: { learning, learnedAt, version } }: { model: LocalModel }) {
  if (learning) return 'Learning…';
  if (version === 0) return 'Not adapted yet';
  if (!learnedAt) return 'Not adapted since its reset';
  return (
    <>
      Adaptation {version}, learned <RelativeTime at={learnedAt} />
    </>
  );
}

export function ModelsTab() {
  const query = useApiQuery(
    LocalModelsQuery,
    {},
    {
      refetchInterval: ({ state }) =>
        state.data?.localModels.some(({ learning }) => learning) ? WHILE_LEARNING_MS : false,
    },
  );
  const [resetting, setResetting] = useState<{ attribute?: string }>();
  const resetAll = (
    <Button size="xs" variant="default" onClick={() => setResetting({})}>
      Reset all…
    </Button>
  );
  return (
    <Section title="Local models" aside={resetAll}>
      <Hint>
        They score English text inside Beadle, and send it nowhere. Each adapts to this forum: a moderator’s
        decision or correction is a lesson.
      </Hint>
      <Loaded query={query}>
        {({ localModels }) => (
          <>
            <Rows>
              {localModels.map((model) => (
                <Row
                  key={model.attribute}
                  name={model.attribute}
                  below={capitalised(model.meaning)}
                  middle={count(model.lessons, 'lesson')}
                  state={<LastLearning model={model} />}
                  action={
                    <Button
                      size="xs"
                      variant="default"
                      aria-label={`Reset ${model.attribute}`}
                      onClick={() => setResetting({ attribute: model.attribute })}
                    >
                      Reset…
                    </Button>
                  }
                />
              ))}
            </Rows>
            <Hint>
              The weights that came with Beadle are version <code>{localModels[0]?.baseVersion}</code>.
            </Hint>
          </>
        )}
      </Loaded>
      {resetting && <ResetDialog attribute={resetting.attribute} onClose={() => setResetting(undefined)} />}
    </Section>
  );
}
