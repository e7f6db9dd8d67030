/** Only a guard against hanging. It outlasts a claim that has to lapse. */
export const PATIENCE_MS = 300_000;
