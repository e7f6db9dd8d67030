export const BacktestPanel = (_: any) => null;
