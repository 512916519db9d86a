export const icon = 'M2 14V6M14 14V6M2 6v-.1M5 4a4 4 0 0 1 0 4M7.5 2.5a7 7 0 0 1 0 7M11 6h.1';
