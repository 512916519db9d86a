export const LESSON_COMMANDS = {
  record: { label: 'Record a lesson', act: () => undefined, needsLab: true },
};
