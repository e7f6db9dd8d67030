export const OverviewPage = (_: any) => null;
