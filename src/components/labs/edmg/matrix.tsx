import { ASSUMED } from '../../../engine/edmg/sources';
import { SYNC_CORE, syncSubfield, type SyncReading } from '../../../engine/edmg/sync';
import { stationColor } from '../../views/canvas/palette';
import { colorStyle, Panel } from '../../views/panel';
import { selectSpan } from '../../views/timeline/timeline';
import './matrix.css';

interface Props {
  matrix: number[][];
  config: SyncReading & { stations: number };
  /** The id of the selected span. */
  span?: string;
}

export function Matrix({ matrix, config, span = '' }: Props) {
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
            const isUsed = row < config.stations;
            const { pair, blocks } = syncSubfield(config, row + 1);
            const isSelected = isUsed && field === 'Sync' && selectedRow === String(row);
            const selectedColumn = isSelected ? blocks[Number(block)]?.column : undefined;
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
                      onClick={() => selectSpan(`Sync/${row}/${SYNC_CORE.first + column}`)}
                    >
                      {sign > 0 ? '+' : '−'}
                    </button>
                  </td>
                ))}
                <td>{pair}</td>
              </tr>
            );
          })}
        </tbody>
      </table>
    </Panel>
  );
}
