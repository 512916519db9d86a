export const icon = 'M1 5h14v6H1zM6 5v6M8.5 5v6';
