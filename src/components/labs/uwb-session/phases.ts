import type { Phase } from '../../../engine/uwb/session/messages';
import type { ColorName } from '../../views/canvas/palette';

export const PHASE_COLORS: Record<Phase, ColorName> = {
  setup: 'preamble',
  control: 'delimiter',
  sensing: 'sensing',
  report: 'header',
  termination: 'payload',
};
