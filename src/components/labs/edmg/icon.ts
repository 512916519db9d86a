export const icon = 'M2 8l9-5M2 8h10M2 8l9 5M13 2v.1M14.5 8v.1M13 14v.1';
