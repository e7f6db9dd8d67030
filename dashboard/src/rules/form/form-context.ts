import { createContext, use } from 'react';
import type { Problem } from '../editor/problem';
import type { Edit } from '../source/edits';
import type { Path } from '../source/tree';

export interface FormTools {
  edit: (change: Edit) => void;
  problems: readonly Problem[];
  showInJson: (path: Path) => void;
}

export const FormContext = createContext<FormTools | null>(null);

export function useFormTools(): FormTools {
  const tools = use(FormContext);
  if (!tools) throw new Error('A part of the form stands outside FormContext.');
  return tools;
}
