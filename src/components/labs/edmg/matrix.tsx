import { ASSUMED } from '../../../engine/edmg/sources';
import { golayPairOf, syncBlocks } from '../../../engine/edmg/sync';
import { stationColor } from '../../views/canvas/palette';
import { colorStyle, Panel } from '../../views/panel';
import { selectSpan } from '../../views/timeline/timeline';
import './matrix.css';

/** The block of a Sync subfield that carries column 0; the other columns follow it. */
const FIRST_COLUMN_BLOCK = 9;

interface Props {
  matrix: number[][];
  stations: number;
  /** The id of the selected span. */
  span?: string;
}

export function Matrix({ matrix, stations, span = '' }: Props) {
  const [field, selectedRow, block] = span.split('/');
  return (
    <Panel title="Coefficient matrix" source={ASSUMED.matrix} half>
      <table className="matrix">
        <thead>
          <tr>
            <th>Station</th>
            {matrix[0].map((_, column) => (
              <th key={column}>{column}</th>
            ))}
            <th>Pair</th>
          </tr>
        </thead>
        <tbody>
          {matrix.map((signs, row) => {
            const isUsed = row < stations;
            const isSelected = isUsed && field === 'Sync' && selectedRow === String(row);
            const selectedColumn = isSelected ? syncBlocks(signs)[Number(block)]?.column : undefined;
            return (
              <tr
                key={row}
                style={colorStyle(isUsed ? stationColor(row + 1) : 'line')}
                data-used={isUsed}
                data-selected={isSelected}
              >
                <th>{row + 1}</th>
                {signs.map((sign, column) => (
                  <td key={column}>
                    <button
                      disabled={!isUsed}
                      data-sign={sign}
                      aria-label={`Station ${row + 1}, column ${column}: ${sign}`}
                      aria-pressed={column === selectedColumn}
                      onClick={() => selectSpan(`Sync/${row}/${FIRST_COLUMN_BLOCK + column}`)}
                    >
                      {sign > 0 ? '+' : '−'}
                    </button>
                  </td>
                ))}
                <td>{golayPairOf(row + 1)}</td>
              </tr>
            );
          })}
        </tbody>
      </table>
    </Panel>
  );
}
