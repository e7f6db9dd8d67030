import type { DataSource, SelectQueryBuilder } from 'typeorm';
import { extended } from '../../../platform/collections';
import { nestedPages } from '../../../platform/database/pages';
import { byIdLoader, inBoards, inForum } from '../../../platform/database/queries';
import { ApiError } from '../../../platform/errors';
import { mapPage, type Page, type PageArgs } from '../../../platform/graphql/connection';
import { referTo } from '../../../platform/graphql/entity-reference';
import type { RequestContext, Viewer } from '../../../platform/viewer';
import { PostRow, RevisionRow, type Visibility } from '../post.entity';
import { versionOf } from '../review/refusal';
import { editTime, type PostState } from '../submitting/post-state';
import type { Post, PostRevision } from './post.types';

export type PostWithText = PostRow & { text: RevisionRow };

/** Joins each post's current revision. */
function withText(query: SelectQueryBuilder<PostRow>): SelectQueryBuilder<PostWithText> {
  const { alias } = query;
  return query.innerJoinAndMapOne(
    `${alias}.text`,
    RevisionRow,
    'text',
    `text.forum_id = ${alias}.forum_id AND text.post_id = ${alias}.id AND text.number = ${alias}.revision`,
  ) as SelectQueryBuilder<PostWithText>;
}

/** Reads posts as a viewer may see them. */
export class Posts {
  private readonly byId;
  private readonly lists;
  private readonly revisions;

  constructor(database: DataSource) {
    const posts = database.getRepository(PostRow);
    const revisions = database.getRepository(RevisionRow);
    const visible = (viewer: Viewer) => inBoards(posts, viewer);
    const listBy = (owner: keyof PostRow) =>
      nestedPages({ repository: posts, visible, owner, order: 'position', join: withText });

    this.byId = byIdLoader((viewer) => withText(visible(viewer)));
    this.lists = { author: listBy('authorId'), thread: listBy('threadId') };
    this.revisions = nestedPages({
      repository: revisions,
      visible: (viewer) => inForum(revisions, viewer),
      owner: 'postId',
      order: 'number',
    });
  }

  async load(context: RequestContext, id: string): Promise<Post | null> {
    const row = await this.byId(context, id);
    return row && postOf(row);
  }

  /** Something that the viewer sees, such as a warning, can name a post that has since left their boards. */
  async reference(context: RequestContext, id: string): Promise<Post> {
    const post = await this.load(context, id);
    if (!post) throw new ApiError('FORBIDDEN', 'The post is not in your boards.');
    return post;
  }

  /** As the writer keeps it. */
  async state(context: RequestContext, id: string): Promise<PostState | undefined> {
    const row = await this.byId(context, id);
    return row ? { post: row, revision: row.text } : undefined;
  }

  async of(
    context: RequestContext,
    owner: 'author' | 'thread',
    id: string,
    args: PageArgs,
  ): Promise<Page<Post>> {
    return mapPage(await this.lists[owner](context, id, args), (row) => postOf(row as PostWithText));
  }

  /** Only for a post that `load` or `of` has returned. */
  async revisionsOf(
    context: RequestContext,
    { id, visibility }: Post,
    args: PageArgs,
  ): Promise<Page<PostRevision>> {
    return mapPage(await this.revisions(context, id, args), (row) => revisionOf(row, visibility));
  }
}

function revisionOf(row: RevisionRow, visibility: Visibility): PostRevision {
  const { number, title, content, format, receivedAt } = row;
  const attachments = row.attachments.map((attachment) => ({ ...attachment, visibility }));
  return { number, title, content, format, attachments, receivedAt, editedAt: editTime(row) };
}

function postOf(row: PostWithText): Post {
  const { text, authorId, threadId, ...post } = row;
  return extended(revisionOf(text, post.visibility), {
    ...post,
    reviewVersion: versionOf(row),
    author: { id: authorId },
    thread: referTo(threadId),
  });
}
