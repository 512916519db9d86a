import { useRef, type CSSProperties, type ReactNode } from 'react';
import { citation, type Source } from '../../engine/core/source';
import { seriesColor, type ColorName } from './canvas/palette';
import { PanelMenu } from './export/panel-menu';
import type { MenuItem } from '../shell/pop-menu';
import { AssumedTag } from './source';
import { Terms } from './terms';

interface PanelProps {
  title: string;
  hint?: string;
  /** Marks the panel if what it shows is assumed. */
  source?: Source;
  tools?: ReactNode;
  /** Shares its row with the next half panel, where there is room. */
  half?: boolean;
  /** Set while the selection is this panel's subject. */
  linked?: boolean;
  /** Stands in for its tables in the export menu, where the page does not hold all of them. */
  tables?(): MenuItem[];
  children: ReactNode;
}

export function Panel({ title, hint, source, tools, half, linked, tables, children }: PanelProps) {
  const panel = useRef<HTMLElement>(null);
  return (
    <section ref={panel} className={half ? 'panel half' : 'panel'} aria-label={title} data-linked={linked}>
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
      {children}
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
}

/** A lab's headline numbers. */
export function Figures({ figures }: { figures: Figure[] }) {
  return (
    <dl className="figures">
      {figures.map(({ label, value, note, source, tone }) => {
        const [, number = value, unit] = /^([-+−]?[\d.,]+(?: to \S+)?)( .*)$/.exec(value) ?? [];
        return (
          <div key={label} data-figure={label} data-tone={tone}>
            <dt>
              <Terms text={label} /> {source && <AssumedTag citation={citation(source)} />}
            </dt>
            <dd className="value">
              <Terms text={number} />
              {unit && <small>{unit}</small>}
            </dd>
            <dd className="muted">{note && <Terms text={note} />}</dd>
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

export function Legend({ entries }: { entries: LegendEntry[] }) {
  return (
    <ul className="legend">
      {entries.map(([label, color, mark = '']) => (
        <li key={label}>
          <span className={`swatch ${mark}`} style={colorStyle(color)} />
          <span>
            <Terms text={label} />
          </span>
        </li>
      ))}
    </ul>
  );
}
