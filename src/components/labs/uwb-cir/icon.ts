export const icon = 'M1 13h2l1.5-10L6 13l1.5-6L9 13l1.5-3 1.5 3h3';
