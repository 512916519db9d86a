import { create } from 'zustand';

/** How much larger the page is drawn, in a presentation. Canvases and drags must know it. */
export const useMagnification = create(() => 1);
