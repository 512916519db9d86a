import { createContext, useContext, useLayoutEffect, type ReactNode, type RefObject } from 'react';
import { create } from 'zustand';
import type { Config } from '../../engine/core/param';

// To compare, a lab's views are rendered a second time for config A, off the page. There each shared view only hands
// its props to its twin on the page, which draws both. So no lab needs to know about comparing.

/** True in the rendering of A. */
export const IsPinned = createContext(false);

/** The stem of the title of the panel that a view is in. */
export const PanelName = createContext('');

/** A name without the numbers in it, which change with the config. */
export const stemOf = (name: string) => name.replace(/\d[\d.,]*/g, '#');

/** What a panel of A tells its twin. */
export interface PinnedPanel {
  title: string;
  hint?: string;
  assumption?: string;
  content: RefObject<HTMLElement | null>;
}

export interface FootProps {
  title: string;
  hint?: string;
  assumption?: string;
  twin?: PinnedPanel;
  /** Set if the page does not hold all of the panel's tables. */
  isPartial: boolean;
}

/** Set while A is rendered. The foot of each panel comes from here, so that it loads with the rest of comparing. */
export const useComparing = create<{ config?: Config; footOf?(props: FootProps): ReactNode }>(() => ({}));

/** What each side has handed over, by the key of its view. */
export const useTwins = create<Record<string, unknown>>(() => ({}));

function useSides(name: string | null) {
  const isPinned = useContext(IsPinned);
  const isComparing = useComparing(({ config }) => config !== undefined);
  const key = `${useContext(PanelName)}/${name}`;
  const [own, other] = isPinned ? [`A ${key}`, `B ${key}`] : [`B ${key}`, `A ${key}`];
  return { isPinned, own: name !== null && (isPinned || isComparing) ? own : undefined, other };
}

function useHandOver(key: string | undefined, value: unknown): void {
  useLayoutEffect(() => {
    if (!key) return;
    useTwins.setState({ [key]: value });
    return () => useTwins.setState({ [key]: undefined });
  }, [key, value]);
}

/** `name` tells a view from others of its kind in its panel. Without one, it has no twin. */
export function useTwin<Props>(name: string | null, props: Props): { isPinned: boolean; twin?: Props } {
  const { isPinned, own, other } = useSides(name);
  useHandOver(own, isPinned ? props : true);
  return { isPinned, twin: useTwins((twins) => (isPinned ? undefined : twins[other])) as Props | undefined };
}

/** Each side gets the numbers of the other, so that both can settle on one scale. */
export function useOtherSide(name: string, numbers: number[]): number[] | undefined {
  const { own, other } = useSides(`scale ${name}`);
  useHandOver(own, numbers.join());
  return (useTwins((twins) => twins[other]) as string | undefined)?.split(',').map(Number);
}

type Range = [from: number, to: number];

/** The range that holds both. It runs the way that the first does. */
export function spanning(a: Range, b: Range): Range {
  const [low, high] = [Math.min(...a, ...b), Math.max(...a, ...b)];
  return a[0] > a[1] ? [high, low] : [low, high];
}

/** A range of a view, which in a comparison is the same on both sides. */
export function useSharedRange(name: string, range: Range): Range {
  const other = useOtherSide(name, range);
  return other?.every(Number.isFinite) ? spanning(range, other as Range) : range;
}
