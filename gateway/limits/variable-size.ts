import type { JsonObject } from '../../platform/collections';
import { LIMITS, overLimit } from '../../platform/limits';

/** A variable counts each time that it is used, or aliases would multiply a request past its limit. */
export function checkVariables(variables: JsonObject, uses: ReadonlyMap<string, number>): void {
  let values = 0;
  let characters = 0;

  function measure(value: unknown, times: number, nesting: number): void {
    if ((values += times) > LIMITS.variableValues)
      throw overLimit('variableValues', 'The variables hold too many values', 'Send less at a time.');
    if (typeof value === 'string') characters += value.length * times;
    if (typeof value !== 'object' || value === null) return;
    if (nesting > LIMITS.nesting) throw overLimit('nesting', "A variable's brackets nest too deep");
    for (const item of Array.isArray(value) ? value : Object.values(value)) measure(item, times, nesting + 1);
  }

  for (const [name, value] of Object.entries(variables)) measure(value, uses.get(name) ?? 1, 1);
  if (characters > LIMITS.requestBytes)
    throw overLimit('requestBytes', `Counted for each use, the variables have ${characters} characters`);
}
