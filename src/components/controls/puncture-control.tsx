import { ascending, indices } from '../../engine/core/collections';
import { channelCount, type Bandwidth } from '../../engine/wifi/spec/band';
import { change } from '../../state/actions';
import { useConfigValue } from './control';

export const togglePuncture = (punctured: number[], channel: number) =>
  change({
    punctured: punctured.includes(channel)
      ? punctured.filter((other) => other !== channel)
      : ascending([...punctured, channel]),
  });

export function PunctureControl() {
  const punctured = useConfigValue<number[]>('punctured');
  return (
    <div className="punctures">
      {indices(channelCount(useConfigValue<Bandwidth>('bandwidth'))).map((channel) => (
        <button
          key={channel}
          className="button"
          aria-label={`Puncture channel ${channel}`}
          aria-pressed={punctured.includes(channel)}
          onClick={() => togglePuncture(punctured, channel)}
        >
          {channel}
        </button>
      ))}
    </div>
  );
}
