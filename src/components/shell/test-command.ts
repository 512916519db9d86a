export const copyAsTest = { label: 'Copy as a Playwright test', act: () => undefined, needsLab: true };
