import { DRAFT } from '../sources';

const CLAUSE = '"Sensing Pulse Shape"';

export const PULSE_RULE = DRAFT.at(CLAUSE);

export const ASSUMED = {
  limits: DRAFT.assumed(
    CLAUSE,
    'Pulse correlation limits',
    'The draft leaves them open. By default the main lobe stays at 0.92 or more, and sidelobes at 0.1 or less.',
  ),
  mask: DRAFT.assumed(
    'Figure 6',
    'Pulse time mask',
    "Its points are open. Around the pulse's peak, the magnitude is free up to x1, at most y1 up to x2, and at most y2 from there on. The defaults are 1 and 1.5 chips, and 0.2 and 0.02.",
  ),
};
