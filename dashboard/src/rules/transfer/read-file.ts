import { notifications } from '@mantine/notifications';
import { encodingOf, notText } from '../../../../text/encoding';

/** In whichever encoding it was saved. A guess is said aloud. */
export async function readFile(file: File): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const { name, doubt } = encodingOf(bytes);
  const problem = notText(bytes) ?? (name === 'utf-32le' && 'is UTF-32. Save it as UTF-8');
  if (problem) throw new Error(`${file.name} ${problem}.`);
  if (doubt)
    notifications.show({ color: 'yellow', message: `${file.name} ${doubt}. Check its accented letters.` });
  return new TextDecoder(name).decode(bytes);
}
