import { useEffect, useRef, useState } from 'react';
import type { Decoded, DecodedField } from '../../../engine/bits/format';
import { indices } from '../../../engine/core/collections';
import { useWidth } from '../use-width';

const ROW_PX = 20;
const OCTET_PX = 22;
const OFFSET_PX = 64;
const MAX_ROWS = 4;

interface Props {
  word: Decoded;
  field?: DecodedField;
  onSelect(path: string): void;
}

/** The octets in transmit order. Only the rows in view exist, since a CIR report has thousands. */
export function HexView({ word, field, onSelect }: Props) {
  const element = useRef<HTMLDivElement>(null);
  const [firstRow, setFirstRow] = useState(0);
  const perRow = Math.max(8, 8 * Math.floor((useWidth(element) - OFFSET_PX) / OCTET_PX / 8));
  const octets = word.hex.length / 2;
  const rows = Math.ceil(octets / perRow);
  const scrolls = rows > MAX_ROWS;
  const [from, to] = field ? [field.lsb >> 3, (field.lsb + field.bits - 1) >> 3] : [-1, -1];

  useEffect(() => {
    // Scrolling lays the page out at once, so it is left out where all rows show.
    if (from >= 0 && scrolls) element.current?.scrollTo({ top: Math.floor(from / perRow) * ROW_PX });
  }, [from, perRow, scrolls]);

  const pick = (octet: number) => {
    const owner = word.fields.find(({ lsb, bits }) => lsb + bits > 8 * octet);
    if (owner) onSelect(owner.path);
  };

  return (
    <div
      ref={element}
      className="hex mono"
      role="group"
      aria-label="Hex octets"
      tabIndex={scrolls ? 0 : undefined}
      style={{ height: Math.min(rows, MAX_ROWS) * ROW_PX }}
      onScroll={({ currentTarget }) => setFirstRow(Math.floor(currentTarget.scrollTop / ROW_PX))}
    >
      <div style={{ height: rows * ROW_PX }}>
        {indices(MAX_ROWS + 1)
          .map((i) => firstRow + i)
          .filter((row) => row < rows)
          .map((row) => (
            <p key={row} style={{ top: row * ROW_PX }}>
              <span className="row-label">
                {rows > 1 ? (row * perRow).toString(16).padStart(4, '0') : 'Hex'}
              </span>
              {indices(Math.min(perRow, octets - row * perRow))
                .map((i) => row * perRow + i)
                .map((octet) => (
                  <span
                    key={octet}
                    className="octet"
                    data-selected={octet >= from && octet <= to}
                    onClick={() => pick(octet)}
                  >
                    {word.hex.slice(2 * octet, 2 * octet + 2)}{' '}
                  </span>
                ))}
            </p>
          ))}
      </div>
    </div>
  );
}
