import type { Figure } from '../views/panel';
import { awaited } from '../views/wifi/verdicts';
import './awaiting.css';

// What the sensing labs share while they have only an outline.

/** Figures that take the whole outcome: the last ones while it is pending, or only their `labels` if there are none yet. */
export const lateFigures = (figures: Figure[] | undefined, isPending: boolean, labels: string[]) =>
  (figures ?? labels.map((label) => ({ label, value: '' }))).map((figure) =>
    isPending ? awaited(figure, figures !== undefined) : figure,
  );

/** For the panel of a room that is drawn at once, under what was last found in it. */
export const roomClass = (isPending: boolean) => (isPending ? 'awaits-found' : '');
