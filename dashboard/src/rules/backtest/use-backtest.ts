export const useBacktest = (_: any) => ({coversDraft:false});
