export const icon = 'M2.5 3.5h2M7 3.5h6.5M2.5 6.5h2M7 6.5h4M2.5 9.5h2M7 9.5h6.5M2.5 12.5h2M7 12.5h3';
