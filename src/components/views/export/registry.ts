import { useLayoutEffect, type RefObject } from 'react';
import type { Table } from '../../../engine/files/table-text';
import type { Surface } from '../canvas/pen';

/** What an element can give beyond its pixels. */
export interface Exportable {
  /** Of its numbers. */
  label: string;
  table?(): Table;
  /** For a canvas: draws it again. */
  paint?(surface: Surface): void;
}

export const EXPORTABLES = new WeakMap<Element, Exportable>();

/** Offers an element's numbers to the menu of the panel that it is in. */
export function useExportable(element: RefObject<Element | null>, exportable: Exportable): void {
  useLayoutEffect(() => {
    if (element.current) EXPORTABLES.set(element.current, exportable);
  });
}
