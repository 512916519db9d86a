import { sameJson } from '../../engine/core/collections';
import type { Lab } from '../../engine/core/lab';
import { load } from '../../state/actions';
import { configOf, fileOf, useStore } from '../../state/store';

/** The position of the preset that the config is, or -1. */
export const usePreset = (lab: Lab) =>
  useStore((state) =>
    lab.presets.findIndex(({ config }) => sameJson({ ...lab.config.default, ...config }, configOf(state))),
  );

export function Presets({ lab }: { lab: Lab }) {
  const hasNoSettings = useStore(
    (state) =>
      lab.unused?.(configOf(state), !!fileOf(state)).length === Object.keys(lab.config.default).length,
  );
  const current = usePreset(lab);
  return (
    <select
      aria-label="Preset"
      hidden={hasNoSettings}
      value={current}
      onChange={({ target }) => load(lab.id, lab.presets[Number(target.value)].config)}
    >
      <option value={-1} hidden>
        Your own settings
      </option>
      {lab.presets.map(({ title }, i) => (
        <option key={title} value={i}>
          {title}
        </option>
      ))}
    </select>
  );
}
