import { SaxesParser } from 'saxes';
import type { Diagnostics } from '../read/diagnostics';

export interface XmlElement {
  name: string;
  attributes: Partial<Record<string, string>>;
  text: string;
  children: XmlElement[];
  offset: number;
}

/** Knows XML's five entities and character references. One that the document declares is an error, never expanded. */
export function parseXml(source: string, diagnostics: Diagnostics): XmlElement | undefined {
  const document: XmlElement = { name: '', attributes: {}, text: '', children: [], offset: 0 };
  const open = [document];
  const parser = new SaxesParser();
  const addText = (text: string) => void ((open.at(-1) ?? document).text += text);
  // White space before the declaration is a common slip of copying.
  const skipped = source.length - source.trimStart().length;

  parser.on('opentag', ({ name, attributes }) => {
    const element = {
      name,
      attributes,
      text: '',
      children: [],
      offset: source.lastIndexOf('<', skipped + parser.position - 1),
    };
    open.at(-1)?.children.push(element);
    open.push(element);
  });
  parser.on('closetag', () => void open.pop());
  parser.on('text', addText);
  parser.on('cdata', addText);
  try {
    parser.write(source.slice(skipped)).close();
    return document.children[0];
  } catch (error) {
    const reason = (error as Error).message.replace(/^\d+:\d+: |\.$/g, '');
    const fix = reason.includes('entity')
      ? 'Entities are not expanded: write the text itself, and & as &amp;.'
      : 'Export the filters again.';
    const offset = Math.min(skipped + parser.position, source.length);
    return diagnostics.error({ offset }, 'INVALID_XML', `This is not well-formed XML: ${reason}. ${fix}`);
  }
}
