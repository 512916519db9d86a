export const SWEEP_COMMANDS = {};
