export const icon = 'M2 3h5v3H2zM9 3h2v3H9zM5 10h9v3H5zM2 11.5h1M13 4.5h1';
