import { Inline } from '../../components/forum-text';
import { RelativeTime } from '../../components/relative-time';
import type { Version } from '../operations';

/** Who published a version, and when. */
export function Published({ version: { publishedAt, publisher, restores } }: { version: Version }) {
  if (!publishedAt) return 'Beadle’s default';
  return (
    <>
      <Inline>{publisher?.name ?? 'Published'}</Inline>, <RelativeTime at={publishedAt} />
      {restores !== null && `, rolling back to version ${restores}`}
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
