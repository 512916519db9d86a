export const icon = 'M2 2h12v12H2zM9.5 5.5a1 1 0 1 0 0 .1M9 8v3M4.5 11.5v.1';
