export function UndoButton(_props: { inspectionId: string; actionIndex?: number }) {
  return null;
}
