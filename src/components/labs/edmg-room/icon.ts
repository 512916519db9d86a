export const icon = 'M8 14L3 5M8 14V3M8 14l5-9M2.5 3.5a9 9 0 0 1 11 0';
