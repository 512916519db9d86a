export const icon = 'M2 2v12h12M4 3.5c3 0 3.5 4 4 8.5M7.5 3.5c3.5 0 4 4 4.5 8.5';
