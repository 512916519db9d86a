export const icon = 'M2 2h12v12H2zM4.5 4.5l3 3M8.5 4.5l3 3M4.5 8.5l3 3M9.5 9.5l2 2';
