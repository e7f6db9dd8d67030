const percents = new Intl.NumberFormat('en-GB', { style: 'percent', maximumSignificantDigits: 2 });

export const percent = (share: number) => percents.format(share);
