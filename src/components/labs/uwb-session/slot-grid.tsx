import { indices } from '../../../engine/core/collections';
import { ASSUMED } from '../../../engine/uwb/session/sources';
import { colorStyle, Panel } from '../../views/panel';
import { PHASE_COLORS } from './phases';
import type { Props } from './view';

/** The rounds that carry anything, slot by slot. */
export function SlotGrid({
  config: { slotRstu, slotsPerRound, roundsPerBlock, stitching, updates },
  result,
  selected,
  onSelect,
}: Props & { selected?: string; onSelect(id: string): void }) {
  const bySlot = new Map<number, typeof result.messages>();
  for (const message of result.messages) {
    for (const slot of indices(message.slots).map((n) => message.startRstu / slotRstu + n))
      bySlot.set(slot, [...(bySlot.get(slot) ?? []), message]);
  }
  const rounds = [...new Set([...bySlot.keys()].map((slot) => Math.floor(slot / slotsPerRound)))].sort(
    (a, b) => a - b,
  );
  return (
    <Panel
      title="Slots"
      source={ASSUMED.slots}
      hint={`${slotRstu} RSTU each. A slot names its sender${stitching ? ' and transmission' : ''}${updates.length ? ', with * for an update' : ''}. Empty rounds are left out.`}
    >
      <div className="scrolls slot-grid">
        <table style={{ minWidth: 120 + (stitching ? 44 : 30) * slotsPerRound }}>
          <thead>
            <tr>
              <th>Slot</th>
              {indices(slotsPerRound).map((slot) => (
                <th key={slot}>{slot}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rounds.map((round) => (
              <tr key={round}>
                <th>
                  Block {Math.floor(round / roundsPerBlock)}, round {round % roundsPerBlock}
                </th>
                {indices(slotsPerRound).map((slot) => {
                  const messages = bySlot.get(round * slotsPerRound + slot) ?? [];
                  const message = messages.at(-1);
                  const about = messages
                    .map(({ name, from, dropped, params: { transmissions } }) =>
                      [
                        `${name} from ${from}`,
                        transmissions && `transmission ${transmissions}`,
                        dropped && 'dropped',
                      ]
                        .filter(Boolean)
                        .join(', '),
                    )
                    .join(' collides with ');
                  return (
                    <td key={slot}>
                      {message && (
                        <button
                          style={colorStyle(PHASE_COLORS[message.phase])}
                          title={about}
                          aria-label={about}
                          aria-pressed={messages.some(({ id }) => id === selected)}
                          data-broken={message.dropped || messages.length > 1}
                          onClick={() => onSelect(message.id)}
                        >
                          {messages.map(({ from }) => from).join('+')}
                          {message.phase === 'control' && message.words.length > 0 && '*'}
                          {message.params.transmissions && (
                            <sub>{String(message.params.transmissions).replace(' to ', '–')}</sub>
                          )}
                        </button>
                      )}
                    </td>
                  );
                })}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Panel>
  );
}
