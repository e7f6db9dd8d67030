import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';

const colour = (name: string) => `var(--mantine-color-${name})`;
const LINE = '1px solid var(--line)';
const SURFACE = { background: colour('body'), color: colour('text') };

/** In the dashboard's own variables, so that it follows light and dark. */
export const editorTheme = [
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.comment, color: colour('dimmed'), fontStyle: 'italic' },
      { tag: tags.propertyName, color: colour('blue-text') },
      { tag: tags.string, color: colour('green-text') },
      { tag: tags.literal, color: colour('orange-text') },
    ]),
  ),
  EditorView.theme({
    '&': {
      ...SURFACE,
      height: 'max(22rem, 100dvh - 15rem)',
      border: LINE,
      borderRadius: '6px',
      fontSize: '0.82rem',
    },
    '&.cm-focused': { outline: `2px solid ${colour('blue-text')}` },
    '.cm-scroller': {
      fontFamily: 'var(--mantine-font-family-monospace)',
      lineHeight: '1.6',
      borderRadius: '6px',
    },
    '.cm-content': { caretColor: colour('text') },
    '.cm-content:focus-visible': { outline: 'none' },
    '.cm-gutters': { background: 'var(--surface-sunken)', color: colour('dimmed'), border: 'none' },
    '.cm-activeLine, .cm-activeLineGutter': {
      background: 'color-mix(in srgb, currentColor 5%, transparent)',
    },
    '.cm-tooltip': { ...SURFACE, border: LINE, borderRadius: '6px', boxShadow: 'var(--mantine-shadow-md)' },
    '.cm-tooltip-lint, .cm-tooltip.cm-completionInfo': { maxWidth: 'min(26rem, 90vw)' },
    '.cm-tooltip.cm-tooltip-autocomplete > ul > li': { padding: '3px 8px' },
    '.cm-tooltip-autocomplete ul li[aria-selected]': { background: colour('blue-filled'), color: 'white' },
    '.cm-panels': { ...SURFACE, borderColor: 'var(--line)' },
    '.cm-textfield, .cm-button': { ...SURFACE, border: LINE, borderRadius: '4px', fontSize: 'inherit' },
  }),
];
