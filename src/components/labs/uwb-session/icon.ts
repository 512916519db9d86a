export const icon = 'M3 2v12M13 2v12M3 5h10M11 3.5 13 5l-2 1.5M13 10.5H3M5 9l-2 1.5L5 12';
