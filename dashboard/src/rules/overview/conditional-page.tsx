export const ConditionalPage = (_: any) => null;
