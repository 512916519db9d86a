import type { MouseEvent } from 'react';
import { LAB_NAMES } from '../../engine/lab-names';
import { openLab, withLab } from '../../state/actions';
import { useStore } from '../../state/store';
import { Drawing } from './icon';

const ICONS = import.meta.glob<string>('../labs/*/icon.ts', { eager: true, import: 'icon' });
const STANDARDS = [...new Set(LAB_NAMES.map((lab) => lab.standard))];

/** A plain click keeps the lab's config. Opening the link in a new tab starts from the defaults. */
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
        <img src="./icon.svg" alt="Start page" width="30" height="30" />
      </a>
      {STANDARDS.map((standard) => (
        <div key={standard} role="group" aria-label={standard}>
          <span className="standard">{standard}</span>
          {LAB_NAMES.filter((lab) => lab.standard === standard).map(({ id, title }) => (
            <a
              key={id}
              href={`#/${id}`}
              title={title}
              aria-current={id === current ? 'page' : undefined}
              ref={id === current ? reveal : undefined}
              onClick={(event) => followLink(event, id)}
            >
              <Drawing path={ICONS[`../labs/${id}/icon.ts`]} size={20} />
              {title}
            </a>
          ))}
        </div>
      ))}
    </nav>
  );
}
