import { useRef, type CSSProperties, type KeyboardEvent } from 'react';
import type { Decoded, DecodedField } from '../../../engine/bits/format';
import { textWidth } from '../canvas/pen';
import { useExportable } from '../export/registry';
import { useSteady, whenChanged } from '../unchanged';
import { useWidth } from '../use-width';
import type { Changes } from './changes';
import { bitRange, layOut, type Piece } from './layout';

const ROW_LABEL_PX = 52;
const MIN_CELL_PX = 17;

/** As in the style of a piece, since a label is chosen before it is laid out. */
const TEXT_PX = 10.5;
const EDGES_PX = 5;

interface Props {
  word: Decoded;
  fields: DecodedField[];
  selected?: string;
  /** Against config A. */
  changes?: Changes;
  onSelect(path: string): void;
  onFlip?(bit: number): void;
}

/** The bits are one stop for Tab, and the arrow keys move among them. */
function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (!step) return;
  const bits = [...event.currentTarget.querySelectorAll<HTMLElement>('button.bit')];
  bits[bits.indexOf(event.target as HTMLElement) + step]?.focus();
}

interface PieceProps extends Pick<Props, 'onSelect' | 'onFlip'> {
  piece: Piece;
  cellPx: number;
  digits: string;
  /** The field's bits in A, if they differ. */
  wasBits?: string;
  severity?: string;
  isSelected: boolean;
}

const FieldPiece = whenChanged(function FieldPiece({
  piece,
  cellPx,
  digits,
  wasBits,
  severity,
  isSelected,
  onSelect,
  onFlip,
}: PieceProps) {
  const { field, firstBit, bits, gap, isMain } = piece;
  const fitting = (texts: (string | undefined | false)[], bold = false) =>
    texts.find(
      (text) => text && textWidth(text, { size: TEXT_PX, bold }) <= (bits + gap) * cellPx - EDGES_PX,
    );
  const initials = (field.short ?? field.label).replace(/(\S)\S*\s*/g, '$1').toUpperCase();
  const raw = typeof field.value === 'number' && String(field.value);
  const values =
    field.role === 'value' || field.role === 'framing'
      ? [field.meaning, field.meaning.split(/,| \(/)[0], raw]
      : [(field.role === 'check' || field.value === 'unknown') && field.meaning];
  const isChanged = (digit: string, i: number) =>
    wasBits === undefined ? undefined : wasBits[firstBit + i - field.lsb] !== digit;
  const about = `${field.label}, ${bitRange(field)}${raw ? `: ${raw}` : ''}${field.meaning && ` (${field.meaning})`}${field.status === 'assumed' ? '; assumed' : ''}`;

  return (
    <div
      className="piece"
      style={{ gridColumn: `span ${bits + gap}` }}
      title={about}
      data-role={field.role}
      data-status={field.status}
      data-severity={severity}
      data-selected={isSelected}
      onClick={() => onSelect(field.path)}
    >
      <button className="field-name" aria-label={about} tabIndex={isMain && !onFlip ? 0 : -1}>
        {fitting([field.label, field.short, initials], true)}
      </button>
      <div className="bits">
        {[...digits].map((digit, i) =>
          onFlip ? (
            <button
              key={i}
              className="bit"
              data-bit={digit}
              data-changed={isChanged(digit, i)}
              aria-label={`Flip B${firstBit + i}, now ${digit}`}
              tabIndex={firstBit + i ? -1 : 0}
              onClick={() => onFlip(firstBit + i)}
            >
              {digit}
            </button>
          ) : (
            <span key={i} className="bit" data-bit={digit} data-changed={isChanged(digit, i)}>
              {digit}
            </span>
          ),
        )}
        {gap > 0 && (
          <span className="gap" style={{ flex: gap }}>
            {gap > 4 ? `… ${field.bits.toLocaleString('en-US')} bits` : '…'}
          </span>
        )}
      </div>
      <span className="field-value">{isMain && fitting(values)}</span>
    </div>
  );
});

const fieldTable = (word: Decoded) => ({
  head: ['Key', 'Field', 'First bit', 'Bits', 'Value', 'Meaning', 'Source', 'Status'],
  rows: word.fields.map(({ path, label, lsb, bits, value, meaning, source, status }) => [
    path,
    label,
    lsb,
    bits,
    Array.isArray(value) ? value.join(' ') : value,
    meaning,
    source,
    status,
  ]),
});

/** A word's bits in transmit order, under the names of their fields and over their meanings. */
export function BitDiagram({
  word,
  fields,
  selected,
  changes,
  pinned,
  ...handlers
}: Props & { /** The word of A. */ pinned?: Decoded }) {
  const element = useRef<HTMLDivElement>(null);
  const [onSelect, onFlip] = [useSteady(handlers.onSelect), useSteady(handlers.onFlip)];
  useExportable(element, {
    label: `The fields of ${word.variant}`,
    table: () => fieldTable(word),
    pinned: pinned && (() => fieldTable(pinned)),
  });
  const room = useWidth(element) - ROW_LABEL_PX;
  const { bits: wanted, names } = word.rows ?? { bits: 32, names: [] };
  const parts = room / wanted < MIN_CELL_PX ? 2 : 1;
  const rowCells = Math.ceil(wanted / parts);
  return (
    <div
      ref={element}
      className="bit-diagram"
      style={{ '--cells': rowCells, '--label': `${ROW_LABEL_PX}px` } as CSSProperties}
      onKeyDown={moveFocus}
    >
      {layOut(fields, rowCells).map((row, i) => (
        <div key={i} className="bit-row">
          <span className="row-label">{names[i / parts] ?? `B${row[0]?.firstBit ?? 0}`}</span>
          {row.map((piece) => (
            <FieldPiece
              key={piece.field.path}
              piece={piece}
              cellPx={room / rowCells}
              digits={word.bits.slice(piece.firstBit, piece.firstBit + piece.bits)}
              wasBits={changes?.get(piece.field.path)?.bits}
              severity={word.findings.find(({ path }) => path === piece.field.path)?.severity}
              isSelected={piece.field.path === selected}
              onSelect={onSelect}
              onFlip={handlers.onFlip && onFlip}
            />
          ))}
        </div>
      ))}
    </div>
  );
}
