import { Box, Title } from '@mantine/core';
import { revealControls } from '../components/format';
import { useTitle } from '../components/title';
import { RunAgainButton } from '../inspection/run-again-button';
import { RecentInspections } from '../log/recent-inspections';
import { PostReview } from './post-review';
import classes from './post.module.css';

export function PostPage({ id }: { id: string }) {
  const title = `Post ${revealControls(id)}`;
  useTitle(title);
  return (
    <div className={classes.tall}>
      <Box className={classes.review} flex="none" pb={0}>
        <Title order={1} lineClamp={1} style={{ overflowWrap: 'anywhere' }}>
          {title}
        </Title>
      </Box>
      <PostReview id={id}>
        <RecentInspections filters={{ type: 'post', id }} />
        <div>
          <RunAgainButton type="post" id={id} />
        </div>
      </PostReview>
    </div>
  );
}
