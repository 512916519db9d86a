export const icon = 'M2 5l1.5-1v8M8 4c-2.2 0-2.2 8 0 8s2.2-8 0-8M12 5l1.5-1v8';
