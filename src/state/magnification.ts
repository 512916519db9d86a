import { create } from 'zustand';

/** How much larger the page is drawn, in a presentation. Canvases and drags must know it. */
export const useMagnification = create(() => 1);

/** How much taller each plot is, so that a presentation fills the window. */
export const useExtraHeight = create(() => 0);
