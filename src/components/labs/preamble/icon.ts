export const icon = 'M1 8h1.5l1-4 1.5 8 1.5-8L8 12l1-4h1M10 5h5v6h-5zM12.5 5v6';
