import type { Template } from '../template';
import type { Node } from './json';
import { readAttribute } from './read-attribute';
import type { Scope } from './scope';

/** Reads the placeholders `{{user:name}}`, `{{words:gambling.matches}}` and `{{matches}}`. */
export function readTemplate(text: string, at: Node, scope: Scope): Template {
  return text.split(/\{\{([^{}]*)\}\}/).map((part, index) => {
    if (index % 2 === 0) return part;
    const written = part.trim();
    if (written === 'matches') return { matches: true };
    if (!written.includes(':')) {
      const message = `{{${written}}} is not a placeholder. Write an attribute, such as {{user:name}}, or {{matches}}.`;
      return scope.diagnostics.error(at, 'INVALID_TEMPLATE', message) ?? '';
    }
    const name = written.replace(/\.matches$/, '');
    const { spec, change = false } = readAttribute(name, at, scope) ?? {};
    if (spec?.secret) {
      const message = `Messages are logged and ${spec.name} never is, so a message cannot quote it. Take {{${written}}} out.`;
      return scope.diagnostics.error(at, 'INVALID_TEMPLATE', message) ?? '';
    }
    return spec ? { slot: { attribute: spec, change }, matches: name !== written } : 'unknown';
  });
}
