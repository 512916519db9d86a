import { useEffect, useState, type ComponentType, type ReactNode } from 'react';
import { messageOf } from '../../engine/core/input-error';
import type { Outcome } from '../../engine/core/lab';
import type { Config, Param } from '../../engine/core/param';

type Run = (config: never) => Outcome;

/** A result, and the config that it is of. */
export type ViewProps<R extends Run> = ReturnType<R> & { config: Parameters<R>[0] };

/** How the control of a list in the config treats its entries. */
export interface ListView {
  summary(item: never, position: number): ReactNode;
  /** The keys of an entry that have no effect. Their controls are hidden. */
  unused?(config: never, item: never): string[];
  /** Stand in for the generic controls of these keys of an entry. */
  controls?: Record<string, ComponentType<{ path: string; param: Param }>>;
  /** Fits a new entry in beside the others. Undefined if there is no room. */
  place?(config: never, item: never): unknown;
  /** Stand in for the plain edits, where other keys must change too. They see to the selection. */
  add?(): void;
  remove?(position: number): void;
  /** The fewest entries that the Remove buttons leave. */
  least?: number;
}

/** What a lab's `view.tsx` exports as `view`. */
export interface LabView<Props = Outcome & { config: Config }> {
  Main: ComponentType<Props>;
  /** Stand in for the generic controls of these config keys. */
  controls?: Record<string, ComponentType>;
  /** Goes under the controls. */
  Extra?: ComponentType;
  lists?: Record<string, ListView>;
}

const VIEWS = import.meta.glob<LabView>('./*/view.tsx', { import: 'view' });

/** Downloads a lab's views when it is first opened. */
export function useLabView(lab: string): { view?: LabView; failure?: string } {
  const [loaded, setLoaded] = useState<Record<string, { view?: LabView; failure?: string }>>({});
  useEffect(() => {
    void VIEWS[`./${lab}/view.tsx`]()
      .then((view) => ({ view }))
      .catch((thrown) => ({ failure: messageOf(thrown) }))
      .then((entry) => setLoaded((all) => ({ ...all, [lab]: entry })));
  }, [lab]);
  return loaded[lab] ?? {};
}
