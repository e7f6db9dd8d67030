import { StreamLanguage } from '@codemirror/language';

/** JSON with comments and trailing commas, which CodeMirror's own JSON grammar takes for errors. */
export const jsonc = StreamLanguage.define({
  name: 'jsonc',
  startState: () => ({ inComment: false, indents: [] as number[] }),
  token(stream, state) {
    if (state.inComment || stream.match('/*')) {
      state.inComment = !stream.match(/^.*?\*\//);
      if (state.inComment) stream.skipToEnd();
      return 'comment';
    }
    if (stream.match(/^\/\/.*/)) return 'comment';
    if (stream.match(/^"(?:[^"\\]|\\.)*"?/)) return stream.match(/^\s*:/, false) ? 'propertyName' : 'string';
    if (stream.match(/^(?:-?\d[\d.e+-]*|true|false|null)/i)) return 'literal';
    const character = stream.next();
    if (character === '{' || character === '[') state.indents.push(stream.indentation());
    if (character === '}' || character === ']') state.indents.pop();
    return null;
  },
  indent({ indents }, textAfter, { unit }) {
    const opened = indents.at(-1);
    return opened === undefined ? 0 : opened + (/^[}\]]/.test(textAfter) ? 0 : unit);
  },
  languageData: {
    commentTokens: { line: '//' },
    closeBrackets: { brackets: ['[', '{', '"'] },
    indentOnInput: /^\s*[}\]]$/,
  },
});
