import { createContext, useContext, useLayoutEffect } from 'react';
import { create } from 'zustand';

// To compare, a lab's views are rendered a second time for config A, off the page. There each shared view only hands
// its props to its twin on the page, which draws both. So no lab needs to know about comparing.

/** True in the rendering of A. */
export const IsPinned = createContext(false);

/** The stem of the title of the panel that a view is in. */
export const PanelName = createContext('');

/** A name without the numbers in it, which change with the config. */
export const stemOf = (name: string) => name.replace(/\d[\d.,]*/g, '#');

const useTwins = create<Record<string, unknown>>(() => ({}));

/** `name` tells a view from others of its kind in its panel. Without one, it has no twin. */
export function useTwin<Props>(name: string | null, props: Props): { isPinned: boolean; twin?: Props } {
  const isPinned = useContext(IsPinned);
  const key = `${useContext(PanelName)}/${name}`;
  useLayoutEffect(() => {
    if (!isPinned || name === null) return;
    useTwins.setState({ [key]: props });
    return () => useTwins.setState({ [key]: undefined });
  });
  return { isPinned, twin: useTwins((twins) => (isPinned ? undefined : twins[key])) as Props | undefined };
}
