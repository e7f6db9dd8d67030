import { Inline } from '../../components/forum-text';
import { RelativeTime } from '../../components/relative-time';
import type { Version } from '../operations';

/** Who published a version, and when. */
export function Published({ version: { publishedAt, publishedBy } }: { version: Version }) {
  if (!publishedAt) return 'Beadle’s default';
  return (
    <>
      <Inline>{publishedBy ?? 'Published'}</Inline>, <RelativeTime at={publishedAt} />
    </>
  );
}

export function VersionLine({ version, numbered = true }: { version: Version; numbered?: boolean }) {
  return (
    <>
      {numbered && `Version ${version.version} · `}
      <Published version={version} />
      {version.comment && (
        <>
          {' · “'}
          <Inline>{version.comment}</Inline>”
        </>
      )}
    </>
  );
}
