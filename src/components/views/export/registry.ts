import { useLayoutEffect, type RefObject } from 'react';
import type { Table } from '../../../engine/files/table-text';
import type { Surface } from '../canvas/pen';

/** What an element can give beyond its pixels. */
export interface Exportable {
  /** Of its numbers. */
  label: string;
  table?(): Table;
  /** In a comparison, those of A. A view that gives them draws A too. */
  pinned?(): Table;
  /** For a canvas: draws it again. */
  paint?(surface: Surface): void;
}

export const EXPORTABLES = new WeakMap<Element, Exportable>();

/** A's numbers for a table, or another plain element, that has a copy of A's under it. */
export const PINNED_TABLES = new WeakMap<Element, () => Table>();

/** Offers an element's numbers to the menu of the panel that it is in. */
export function useExportable(element: RefObject<Element | null>, exportable: Exportable): void {
  useLayoutEffect(() => {
    if (!element.current) return;
    EXPORTABLES.set(element.current, exportable);
    element.current.toggleAttribute('data-both', exportable.pinned !== undefined);
  });
}
