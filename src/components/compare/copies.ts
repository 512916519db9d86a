import { shownValue } from '../views/export/page-svg';
import { tableOf } from '../views/export/page-table';
import { EXPORTABLES, PINNED_TABLES } from '../views/export/registry';

// A's tables are rendered off the page like its other views. Lifeless copies of them go under B's.

/** Of the things in a panel: how many have their A, how many lack it, and how many are the same in both. */
export interface Copied {
  paired: number;
  alone: number;
  same: number;
}

/** The outermost tables, lists of facts and pictures in a panel. */
function thingsIn(parent: Element): Element[] {
  return [...parent.children].flatMap((child) => {
    if (child.matches('header, .pinned-foot, [data-side="A"]')) return [];
    return child.matches('table, dl, .elements') || EXPORTABLES.has(child) ? child : thingsIn(child);
  });
}

/** A drawing needs its size, which it does not have off the page. */
const isPlain = (thing: Element) =>
  !thing.matches('canvas, [role=img]') && !thing.querySelector('canvas, svg[role]');

const BOXES = 'input, select, textarea';

function copyOf(thing: Element): HTMLElement {
  const copy = thing.cloneNode(true) as HTMLElement;
  const boxes = thing.querySelectorAll<HTMLInputElement>(BOXES);
  copy.querySelectorAll(BOXES).forEach((box, n) => box.replaceWith(shownValue(boxes[n])));
  for (const one of [copy, ...copy.querySelectorAll('*')])
    for (const name of ['id', 'tabindex', 'aria-pressed', 'aria-current', 'data-selected', 'popovertarget'])
      one.removeAttribute(name);
  for (const button of copy.querySelectorAll('button'))
    Object.assign(button, { tabIndex: -1, ariaDisabled: 'true' });
  return copy;
}

/** With copies of the elements around it, from which it has its looks. */
function framed(copy: HTMLElement, thing: Element, root: Element): HTMLElement {
  let outer = copy;
  for (let at = thing.parentElement; at && at !== root; at = at.parentElement) {
    const around = at.cloneNode() as HTMLElement;
    around.append(outer);
    outer = around;
  }
  for (const one of [outer, ...outer.querySelectorAll<HTMLElement>('.scrolls')])
    if (one.matches('.scrolls'))
      Object.assign(one, { tabIndex: 0, role: 'group', ariaLabel: `A: ${one.ariaLabel ?? 'its table'}` });
  return outer;
}

const tableIn = (thing: Element) => thing.closest('table') ?? thing.querySelector('table');
const cellsOf = (thing: Element) => [...thing.querySelectorAll('th, td, dd')];

/** Marks what differs from B in the same place, and lines the columns up with B's. */
function liken(copy: HTMLElement, plainB: HTMLElement, b: Element): void {
  const [own, other] = [tableIn(copy), tableIn(plainB)];
  const rows = own && other ? [...own.rows].map((row, n) => [row, other.rows[n]]) : [[copy, plainB]];
  for (const [row, twin] of rows) {
    const cells = twin ? cellsOf(twin) : [];
    cellsOf(row).forEach((cell, n) =>
      cell.toggleAttribute('data-differs', cell.textContent !== (cells[n]?.textContent ?? '')),
    );
  }
  const [heads, wanted] = [own?.rows[0], tableIn(b)?.rows[0]];
  if (!own?.matches('.table') || !heads || heads.cells.length !== wanted?.cells.length) return;
  [...wanted.cells].forEach(({ offsetWidth }, n) => {
    heads.cells[n].style.width = `${(100 * offsetWidth) / wanted.offsetWidth}%`;
  });
}

function sideCaption(side: 'A' | 'B'): HTMLElement {
  const caption = Object.assign(document.createElement('div'), { className: 'side-caption' });
  caption.dataset.of = side;
  caption.append(Object.assign(document.createElement('b'), { className: 'badge', textContent: side }));
  return caption;
}

/** Pairs the things of two panels in order, and fills `slot` with those of A that differ. */
export function showCopies(a: Element | null, b: Element, slot: Element): Copied {
  const things = thingsIn(b);
  const open = things.filter((thing) => !EXPORTABLES.get(thing)?.pinned);
  const pinned = a ? thingsIn(a).filter(isPlain) : [];
  const plain = open.filter(isPlain).slice(0, pinned.length);
  b.querySelectorAll('.side-caption').forEach((caption) => caption.remove());
  for (const thing of open) for (const one of [thing, tableIn(thing) ?? thing]) PINNED_TABLES.delete(one);

  let same = 0;
  const copies = pinned.flatMap((thing, n) => {
    const [copy, twin] = [copyOf(thing), plain.at(n)];
    if (!twin) return framed(copy, thing, a as Element);
    const numbers = EXPORTABLES.get(thing)?.table;
    const plainB = copyOf(twin);
    const isSame = copy.isEqualNode(plainB);
    if (numbers) PINNED_TABLES.set(twin, numbers);
    const [table, copied] = [tableIn(twin), tableIn(isSame ? twin : copy)];
    if (table && copied) PINNED_TABLES.set(table, () => tableOf(copied));
    same += Number(isSame);
    if (isSame) return [];
    liken(copy, plainB, twin);
    return framed(copy, thing, a as Element);
  });
  const texts = [...b.querySelectorAll(':scope > p')].map(({ textContent }) => textContent);
  const notes = [...(a?.querySelectorAll(':scope > p') ?? [])]
    .filter(({ textContent }) => textContent && !texts.includes(textContent))
    .map((note) => Object.assign(copyOf(note), { role: null }));

  const scrolled = [...slot.querySelectorAll('.scrolls')].map(({ scrollTop, scrollLeft }) => ({
    scrollTop,
    scrollLeft,
  }));
  slot.replaceChildren(...(copies.length || notes.length ? [sideCaption('A'), ...copies, ...notes] : []));
  slot.querySelectorAll('.scrolls').forEach((one, n) => Object.assign(one, scrolled[n]));
  if (copies.length && plain.length)
    [...b.children].find((child) => child.contains(plain[0]))?.before(sideCaption('B'));
  const alone = open.length - plain.length;
  return { paired: things.length - alone, alone, same };
}
