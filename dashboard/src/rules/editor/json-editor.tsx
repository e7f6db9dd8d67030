import { setDiagnostics } from '@codemirror/lint';
import { Annotation } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { Text } from '@mantine/core';
import { useEffect, useEffectEvent, useLayoutEffect, useRef } from 'react';
import type { ContentType } from '../language/catalogue';
import { lineEndOf, type Position } from '../source/tree';
import { asDiagnostic, extensionsFor, offsetOf } from './extensions';
import type { Check } from './use-problems';

const fromOutside = Annotation.define<true>();

/** CodeMirror has one kind of line end, and would show a byte-order mark. Both go back in on the way out. */
const plain = (source: string) => source.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
const like = (source: string, text: string) =>
  (source.startsWith('\uFEFF') ? '\uFEFF' : '') + text.replaceAll('\n', lineEndOf(source));

interface Props {
  source: string;
  onChange: (source: string) => void;
  catalogue: readonly ContentType[];
  check: Check;
  /** The cursor goes there each time that this is a new object. */
  goTo?: Position;
}

export function JsonEditor({ source, onChange, catalogue, check: { problems, isCurrent }, goTo }: Props) {
  const parent = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(null);
  const current = useEffectEvent(() => ({ source, catalogue }));
  const typed = useEffectEvent((text: string) => onChange(like(source, text)));

  useLayoutEffect(() => {
    const view = new EditorView({
      parent: parent.current ?? undefined,
      doc: plain(current().source),
      extensions: [
        extensionsFor(() => current().catalogue),
        EditorView.updateListener.of(({ docChanged, transactions, state }) => {
          if (docChanged && !transactions.some((each) => each.annotation(fromOutside)))
            typed(state.doc.toString());
        }),
      ],
    });
    editor.current = view;
    return () => view.destroy();
  }, []);

  useLayoutEffect(() => {
    const view = editor.current;
    const insert = plain(source);
    if (!view || view.state.doc.toString() === insert) return;
    view.dispatch({
      changes: { from: 0, to: view.state.doc.length, insert },
      selection: { anchor: Math.min(view.state.selection.main.head, insert.length) },
      annotations: fromOutside.of(true),
    });
  }, [source]);

  useEffect(() => {
    const view = editor.current;
    if (!view || !isCurrent) return;
    view.dispatch(
      setDiagnostics(
        view.state,
        problems.map((problem) => asDiagnostic(view.state.doc, problem)),
      ),
    );
  }, [problems, isCurrent]);

  useEffect(() => {
    const view = editor.current;
    if (!view || !goTo) return;
    const anchor = offsetOf(view.state.doc, goTo);
    view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: 'center' }) });
    view.focus();
  }, [goTo]);

  return (
    <>
      <div ref={parent} />
      <Text size="xs" c="dimmed" mt={6}>
        Type " or press Ctrl+Space for what fits there. F8 goes to the next problem. Comments are allowed.
      </Text>
    </>
  );
}
