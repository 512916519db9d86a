export const icon = 'M1 13h2.5C6 13 6 3 8 3s2 10 4.5 10H15';
