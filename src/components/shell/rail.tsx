import type { MouseEvent } from 'react';
import { LAB_NAMES, PURPOSES } from '../../engine/lab-names';
import { openLab, withLab } from '../../state/actions';
import { keptAddress } from '../../state/kept';
import { useStore } from '../../state/store';
import { Drawing } from './icon';
import './rail.css';

const ICONS = import.meta.glob<string>('../labs/*/icon.ts', { eager: true, import: 'icon' });

/** A plain click keeps the lab's view and file too, which its address cannot hold. */
export function followLink(event: MouseEvent, lab: string) {
  if (event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  void withLab(lab, () => openLab(lab));
}

/** The rail scrolls where the labs do not all fit. */
const reveal = (link: HTMLElement | null) => link?.scrollIntoView({ block: 'nearest', inline: 'center' });

export function Rail() {
  const current = useStore((state) => state.page ?? state.lab);
  return (
    <nav className="rail" aria-label="Labs">
      <a href="#/" title="Start page and lessons" aria-current={current === 'start' ? 'page' : undefined}>
        <img src="./icon.svg" alt="" width="24" height="24" />
        <span>Start page</span>
      </a>
      {Object.entries(PURPOSES).map(([purpose, heading]) => (
        <div key={purpose} role="group" aria-label={heading}>
          <span className="purpose">{heading}</span>
          {LAB_NAMES.filter((lab) => lab.purpose === purpose).map(({ id, title, standard }) => (
            <a
              key={id}
              href={`#/${id}`}
              title={standard}
              aria-current={id === current ? 'page' : undefined}
              ref={id === current ? reveal : undefined}
              // A new tab gets the kept settings, and so does not put the defaults in their place.
              onPointerDown={({ currentTarget }) => (currentTarget.href = keptAddress(id))}
              onClick={(event) => followLink(event, id)}
            >
              <Drawing path={ICONS[`../labs/${id}/icon.ts`]} />
              {title}
            </a>
          ))}
        </div>
      ))}
    </nav>
  );
}
