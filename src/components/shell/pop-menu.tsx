import { useId, useLayoutEffect, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { clamp } from '../../engine/core/collections';

/** A line of a menu: one action, or a heading with its actions beside it. */
export type MenuItem =
  | { label: string; keys?: string; act(): unknown }
  | { label: string; choices: Record<string, () => unknown> };

interface Props {
  label: string;
  className?: string;
  /** Called when the menu opens. */
  items(): MenuItem[];
  children: ReactNode;
}

const MARGIN_PX = 6;

function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  const step = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1 }[event.key];
  if (!step) return;
  event.preventDefault();
  const buttons = [...event.currentTarget.querySelectorAll('button')];
  buttons.at((buttons.indexOf(event.target as HTMLButtonElement) + step) % buttons.length)?.focus();
}

export function PopMenu({ label, className = 'button quiet', items, children }: Props) {
  const id = useId();
  const opener = useRef<HTMLButtonElement>(null);
  const menu = useRef<HTMLDivElement>(null);
  const [shown, setShown] = useState<MenuItem[]>();
  useLayoutEffect(() => {
    if (!shown || !menu.current || !opener.current) return;
    const [anchor, { width, height }] = [
      opener.current.getBoundingClientRect(),
      menu.current.getBoundingClientRect(),
    ];
    menu.current.style.left = `${clamp(anchor.right - width, MARGIN_PX, innerWidth - width - MARGIN_PX)}px`;
    menu.current.style.top = `${Math.max(MARGIN_PX, anchor.bottom + height + MARGIN_PX < innerHeight ? anchor.bottom + 2 : anchor.top - height - 2)}px`;
    menu.current.querySelector('button')?.focus();
  }, [shown]);
  const choose = (act: () => unknown) => () => {
    menu.current?.hidePopover();
    act();
  };
  return (
    <>
      <button ref={opener} className={className} aria-label={label} title={label} popoverTarget={id}>
        {children}
      </button>
      <div
        ref={menu}
        id={id}
        className="pop-menu"
        popover="auto"
        onKeyDown={moveFocus}
        onToggle={({ newState }) => setShown(newState === 'open' ? items() : undefined)}
      >
        {shown?.map((item, n) =>
          'act' in item ? (
            <button key={n} onClick={choose(item.act)}>
              {item.label} {item.keys && <kbd aria-hidden>{item.keys}</kbd>}
            </button>
          ) : (
            <div key={n} role="group" aria-label={item.label}>
              <span>{item.label}</span>
              {Object.entries(item.choices).map(([name, act]) => (
                <button key={name} className="button" onClick={choose(act)}>
                  {name}
                </button>
              ))}
            </div>
          ),
        )}
      </div>
    </>
  );
}
