export const icon = 'M1 12l1.5-7h4L8 12M4.5 12L6 5h4l1.5 7M8 12l1.5-7h4l1.5 7';
