import { clamp } from '../../../engine/core/collections';
import type { Param } from '../../../engine/core/param';
import { MAX_EXTERNAL_TAP } from '../../../engine/uwb/cir/lab';
import { pathParams } from '../../../engine/uwb/params';
import { change } from '../../../state/actions';
import { select } from '../../../state/selection';
import type { Scale } from '../../views/canvas/axes';
import type { Handle, Pointer } from '../../views/canvas/plot';
import { bitAt, BITMAP_LANE } from './geometry';
import type { Props } from './view';

const REACH_PX = 8;

function snapped({ control }: Param, value: number): number {
  if (control.kind !== 'number') return value;
  return Number(clamp(Math.round(value / control.step) * control.step, control.min, control.max).toFixed(3));
}

/** Sets every bit that the stroke passes to the opposite of its first. */
function painter({ result }: Props, start: Pointer, firstBit: number): Handle {
  const bits = [...result.bitmap];
  const ink = bits[firstBit] === '1' ? '0' : '1';
  return {
    cursor: 'crosshair',
    move({ value }) {
      const bit = clamp(firstBit + Math.round(value) - Math.round(start.value), 0, bits.length - 1);
      bits.fill(ink, Math.min(bit, firstBit), Math.max(bit, firstBit) + 1);
      change({ bitmapMode: 1, bitmap: bits.join('') }, 'paint');
    },
  };
}

export function pathAt({ config, result }: Props, y: Scale, pointer: Pointer): number {
  if (result.log) return -1;
  const { x, value } = pointer;
  return config.paths.findIndex(
    ({ delayNs, gainDb }) =>
      Math.hypot(x(delayNs / result.tapNs) - x(value), y(gainDb) - pointer.y) < REACH_PX,
  );
}

function pathMover({ config, result }: Props, y: Scale, start: Pointer, position: number): Handle {
  const { delayNs, gainDb } = config.paths[position];
  const key = `paths.${position}`;
  return {
    cursor: 'move',
    move(pointer) {
      select('key', key);
      if (pointer.value === start.value && pointer.y === start.y) return;
      const patch = {
        [`${key}.delayNs`]: snapped(
          pathParams.delayNs,
          delayNs + (pointer.value - start.value) * result.tapNs,
        ),
        [`${key}.gainDb`]: snapped(pathParams.gainDb, gainDb + y.invert(pointer.y) - y.invert(start.y)),
      };
      change(patch, key);
    },
  };
}

/** What a drag from this point moves: the bitmap's bits, a path, the external reference or the window. */
export function handleAt(props: Props, y: Scale, start: Pointer): Handle | undefined {
  const { config, result } = props;
  const bit = bitAt(props, start.value);
  if (bit !== undefined && start.y >= BITMAP_LANE.top && start.y <= BITMAP_LANE.bottom)
    return painter(props, start, bit);
  const path = pathAt(props, y, start);
  if (path >= 0) return pathMover(props, y, start, path);

  const shifting = (key: 'offset' | 'externalTap', cursor: string): Handle => ({
    cursor,
    move: ({ value }) =>
      change(
        {
          [key]: clamp(
            config[key] + Math.round(value - start.value),
            0,
            Math.min(MAX_EXTERNAL_TAP, result.tapCount - 1),
          ),
        },
        key,
      ),
  });
  const isOnReference = Math.abs(start.x(start.value) - start.x(result.referenceTap)) < REACH_PX / 2;
  if (config.reference === 'external' && isOnReference) return shifting('externalTap', 'col-resize');
  return bit === undefined ? undefined : shifting('offset', 'grab');
}
