import type { ReactNode } from 'react';
import { MarkedText, Marks } from '../components/forum-text';
import { Section } from '../components/page';
import { TextDiff } from '../components/text-diff';
import { matchedSpans, type Trace } from '../components/trace';
import classes from './post.module.css';

export interface Text {
  title: string;
  content: string;
}

interface PostTextProps {
  text: Text;
  /** What its rules matched is marked. */
  trace: Trace[];
  header?: ReactNode;
  children?: ReactNode;
}

export function PostText({ text: { title, content }, trace, header, children }: PostTextProps) {
  return (
    <article aria-label="The post" className={classes.post}>
      {header && <header>{header}</header>}
      {title && (
        <p dir="auto" className={classes.title}>
          <Marks text={title} spans={matchedSpans(trace, 'title')} />
        </p>
      )}
      <MarkedText text={content} spans={matchedSpans(trace, 'content')} />
      {children}
    </article>
  );
}

/** Nothing if the two do not differ, as when only attachments were changed. */
export function EditSection({ title, before, after }: { title: string; before: Text; after: Text }) {
  if (before.title === after.title && before.content === after.content) return null;
  return (
    <Section title={title}>
      {before.title !== after.title && (
        <b>
          <TextDiff before={before.title} after={after.title} />
        </b>
      )}
      {before.content !== after.content && <TextDiff before={before.content} after={after.content} />}
    </Section>
  );
}
