import { useContext, useEffect, useLayoutEffect, useRef, type CSSProperties, type ReactNode } from 'react';
import { create } from 'zustand';
import { citation, type Source } from '../../engine/core/source';
import { useStore, viewOf } from '../../state/store';
import { PanelName, stemOf, useComparing, useTwin } from '../compare/twins';
import type { MenuItem } from '../shell/pop-menu';
import { seriesColor, type ColorName } from './canvas/palette';
import { PanelMenu } from './export/panel-menu';
import { IsPending } from './pending';
import { useSightFirst } from './sight';
import { AssumedTag } from './source';
import { Terms } from './terms';
import { whenChanged } from './unchanged';
import './panel.css';

interface PanelProps {
  title: string;
  /** Pairs it with its twin in a comparison, if its title changes by more than numbers. */
  twinName?: string;
  /** Set if it has no twin because it draws A by itself. */
  showsBoth?: boolean;
  hint?: string;
  /** Marks the panel if what it shows is assumed. */
  source?: Source;
  tools?: ReactNode;
  /** Shares its row with the next half panel, where there is room. */
  half?: boolean;
  className?: string;
  /** Set while the selection is this panel's subject. */
  linked?: boolean;
  /** Stands in for its tables in the export menu, where the page does not hold all of them. */
  tables?(): MenuItem[];
  children: ReactNode;
}

const useTitles = create<string[]>(() => []);

/** A lesson, a presentation or an embedding page names one panel: by its title, or else by the start of it. */
function useIsNamed(title: string, isPinned: boolean): boolean {
  useLayoutEffect(() => {
    if (isPinned) return;
    useTitles.setState((all) => [...all, title], true);
    return () => useTitles.setState((all) => all.toSpliced(all.indexOf(title), 1), true);
  }, [title, isPinned]);
  const wanted = useStore((state) => {
    const { panel } = viewOf(state);
    return panel && stemOf(title).startsWith(stemOf(panel)) ? panel : undefined;
  });
  return useTitles((all) => wanted !== undefined && (wanted === title || !all.includes(wanted)));
}

/** Scrolls to a panel, and again as those around it grow, until the user acts. Returns what ends it sooner. */
function holdInSight(panel: HTMLElement): () => void {
  const observer = new ResizeObserver(() => panel.scrollIntoView({ block: 'nearest' }));
  const acts = new AbortController();
  const observeAll = () =>
    document
      .querySelectorAll('.stage .panel, .stage .figures, .lesson')
      .forEach((one) => observer.observe(one));
  // Panels of the whole outcome come after those of its outline.
  const arrivals = new MutationObserver(observeAll);
  arrivals.observe(panel.closest('.stage') ?? panel, { childList: true });
  const end = () => {
    arrivals.disconnect();
    observer.disconnect();
    acts.abort();
  };
  observeAll();
  for (const act of ['wheel', 'pointerdown', 'keydown']) addEventListener(act, end, { signal: acts.signal });
  return end;
}

export function Panel({
  title,
  twinName,
  showsBoth,
  hint,
  source,
  tools,
  half,
  linked,
  tables,
  className = half ? 'half' : '',
  children,
}: PanelProps) {
  const panel = useRef<HTMLElement>(null);
  const name = stemOf(title);
  const assumption = source && citation(source).assumption;
  const { isPinned, twin } = useTwin(`panel ${twinName ?? name}`, {
    title,
    hint,
    assumption,
    content: panel,
  });
  const footOf = useComparing((comparing) => comparing.footOf);
  const isPending = useContext(IsPending);
  const hasFocus = useIsNamed(title, isPinned);
  const step = useStore((state) => (hasFocus ? `${viewOf(state).step} ${viewOf(state).answer}` : undefined));
  useEffect(() => {
    if (step && !isPinned && panel.current && !viewOf(useStore.getState()).mode)
      return holdInSight(panel.current);
  }, [step, isPinned]);
  // Twins hand their props to each other, so in a comparison they keep step.
  const body = useSightFirst(panel, children, isPinned || footOf !== undefined);
  const content = <PanelName value={twinName ?? name}>{body}</PanelName>;
  if (isPinned) return <section ref={panel}>{content}</section>;
  return (
    <section
      ref={panel}
      className={`panel ${className}`}
      data-focus={hasFocus || undefined}
      aria-label={title}
      data-linked={linked}
      aria-busy={isPending || undefined}
    >
      <header>
        <h2>
          <Terms text={title} />
        </h2>
        {source && <AssumedTag citation={citation(source)} />}
        <p className="muted">{hint && <Terms text={hint} />}</p>
        <div className="tools">
          {tools}
          <PanelMenu {...{ title, panel, tables }} />
        </div>
      </header>
      {content}
      {!showsBoth && footOf?.({ title, hint, assumption, twin, isPartial: tables !== undefined })}
    </section>
  );
}

export interface Figure {
  label: string;
  /** A number and its unit, with a space between them, or a word. */
  value: string;
  note?: string;
  source?: Source;
  tone?: 'good' | 'error';
  /** Set while it is of an earlier outcome. */
  isPending?: boolean;
}

/** A lab's headline numbers. */
export function Figures({ figures }: { figures: Figure[] }) {
  const { twin } = useTwin('figures', figures);
  return (
    <dl className="figures">
      {figures.map(({ label, value, note, source, tone, isPending }) => {
        const [, number = value, unit] = /^([-+−]?[\d.,]+(?: to \S+)?)( .*)$/.exec(value) ?? [];
        const alike = figures.filter((one) => stemOf(one.label) === stemOf(label));
        const pinned =
          twin?.find(
            (one) => one.label === label || (alike.length === 1 && stemOf(one.label) === stemOf(label)),
          )?.value ?? 'None';
        return (
          <div key={label} data-figure={label} data-tone={tone} aria-busy={isPending || undefined}>
            <dt>
              <Terms text={label} /> {source && <AssumedTag citation={citation(source)} />}
            </dt>
            <dd className="value">
              <Terms text={number} />
              {unit && <small>{unit}</small>}
            </dd>
            <dd className="muted">{note && <Terms text={note} />}</dd>
            {twin && (
              <dd className="pinned" data-differs={pinned !== value}>
                A: {pinned === value ? 'the same' : pinned}
              </dd>
            )}
          </div>
        );
      })}
    </dl>
  );
}

export const colorStyle = (color: ColorName) => ({ '--color': `var(--${color})` }) as CSSProperties;

/** A user's number on its colour. */
export const UserBadge = ({ position }: { position: number }) => (
  <b className="badge" style={colorStyle(seriesColor(position))}>
    {position + 1}
  </b>
);

export type LegendEntry = [
  label: string,
  color: ColorName,
  mark?: 'line' | 'dashed' | 'dot' | 'ring' | 'diamond' | 'tint' | 'hatch' | 'cross',
];

interface LegendProps {
  entries: LegendEntry[];
  /** Tells it from another legend of its panel. With null, it does not take in the entries of A's. */
  name?: string | null;
  /** Set if the page explains the marks in a way that an exported figure lacks. */
  isOfExport?: boolean;
}

export const Legend = whenChanged(function Legend({ entries, name = '', isOfExport }: LegendProps) {
  const { twin = [] } = useTwin(name === null ? null : `legend ${name}`, entries);
  const pinned = twin
    .filter(([label, color]) => !entries.some((entry) => entry[0] === label && entry[1] === color))
    .map(([label, color, mark]): LegendEntry => [`A: ${label}`, color, mark === 'line' ? 'dashed' : mark]);
  return (
    <ul className={isOfExport ? 'legend of-export' : 'legend'} data-name={name ?? undefined}>
      {[...entries, ...pinned].map(([label, color, mark = ''], n) => (
        <li key={n}>
          <span className={`swatch ${mark}`} style={colorStyle(color)} />
          <span>
            <Terms text={label} />
          </span>
        </li>
      ))}
    </ul>
  );
});

/** The legend of an exported plot whose panel has none of its own. */
export function SeriesLegend({ entries }: { entries: LegendEntry[] }) {
  const distinct = [...new Map(entries.map((entry) => [entry.join(), entry])).values()];
  return distinct.length > 0 && <Legend name="series" entries={distinct} isOfExport />;
}
