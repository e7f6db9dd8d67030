import { Radio, Stack } from '@mantine/core';
import { DEFAULT_PERSPECTIVE_SOURCE, PERSPECTIVE_SOURCES } from '../../../../../rules/perspective-source';
import { PERSPECTIVE_SOURCE } from '../../language/glossary';
import { capitalised } from '../../language/wording';
import { set } from '../../source/edits';
import { textIn } from '../../source/tree';
import { useFormTools } from '../form-context';
import { ProblemsAt } from '../problems-at';

const PATH = ['$settings', 'perspectiveSource'];

export function PerspectiveSource({ value = DEFAULT_PERSPECTIVE_SOURCE }: { value: unknown }) {
  const { edit } = useFormTools();
  return (
    <div>
      <Radio.Group label="They come from" value={textIn(value)} onChange={(next) => edit(set(PATH, next))}>
        <Stack gap="xs" mt={6}>
          {PERSPECTIVE_SOURCES.map((source) => {
            const { title, meaning } = PERSPECTIVE_SOURCE[source];
            return <Radio key={source} value={source} label={capitalised(title)} description={meaning} />;
          })}
        </Stack>
      </Radio.Group>
      <ProblemsAt path={PATH} />
    </div>
  );
}
