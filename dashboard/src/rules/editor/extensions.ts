import {
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
  type Completion,
  type CompletionSource,
  pickedCompletion,
} from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching, indentOnInput } from '@codemirror/language';
import { type Diagnostic, lintGutter, lintKeymap } from '@codemirror/lint';
import { searchKeymap } from '@codemirror/search';
import type { Text } from '@codemirror/state';
import {
  EditorView,
  highlightActiveLine,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from '@codemirror/view';
import { styleNonce } from '../../shell/nonce';
import type { ContentType } from '../language/catalogue';
import type { Position } from '../source/tree';
import { completionsAt, type Suggestion } from './completion';
import { cursorAt } from './cursor';
import { editorTheme } from './editor-theme';
import { jsonc } from './jsonc-language';
import { isError, type Problem } from './problem';

export function offsetOf(text: Text, { line, column }: Position): number {
  const { from, to } = text.line(Math.min(line, text.lines));
  return Math.min(from + column - 1, to);
}

/** The server gives only where a problem starts, so the token there is underlined. */
export function asDiagnostic(text: Text, problem: Problem): Diagnostic {
  const from = offsetOf(text, problem);
  const [token = ''] =
    /^(?:"(?:[^"\\]|\\.)*"|[\w.-]+|.)/.exec(text.sliceString(from, text.lineAt(from).to)) ?? [];
  return {
    from,
    to: from + token.length,
    severity: isError(problem) ? 'error' : 'warning',
    message: problem.message,
  };
}

function asCompletion({ label, text, caret = text.length, detail, description }: Suggestion): Completion {
  return {
    label,
    detail,
    info: description?.replaceAll('`', ''),
    apply(view, completion) {
      // More may have been typed since the list was made.
      const cursor = cursorAt(view.state.doc.toString(), view.state.selection.main.head);
      if (!cursor) return;
      view.dispatch({
        changes: { from: cursor.from, to: cursor.to, insert: text },
        selection: { anchor: cursor.from + caret },
        annotations: pickedCompletion.of(completion),
        userEvent: 'input.complete',
      });
    },
  };
}

export function extensionsFor(catalogue: () => readonly ContentType[]) {
  const complete: CompletionSource = ({ state, pos, explicit }) => {
    const found = completionsAt(state.doc.toString(), pos, catalogue());
    if (!found || (found.from === pos && !explicit)) return null;
    return { from: pos - found.typed.length, options: found.suggestions.map(asCompletion) };
  };
  return [
    EditorView.cspNonce.of(styleNonce),
    EditorView.contentAttributes.of({ 'aria-label': 'The ruleset as JSON', tabindex: '0' }),
    EditorView.lineWrapping,
    editorTheme,
    jsonc,
    lineNumbers(),
    lintGutter(),
    highlightActiveLine(),
    highlightSpecialChars(),
    history(),
    indentOnInput(),
    bracketMatching(),
    closeBrackets(),
    autocompletion({ override: [complete], icons: false, maxRenderedOptions: 200, interactionDelay: 0 }),
    keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap]),
  ];
}
