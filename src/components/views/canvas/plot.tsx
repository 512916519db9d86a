import { useTwin } from '../../compare/twins';
import { Canvas, type CanvasProps } from './canvas';
import { scaled, sharedRange, type AxisKind } from './zoom';

export type { Frame, Handle, Pointer } from './canvas';

/** An axis that zooms has its kind from `useZoom`. */
interface Props extends CanvasProps, AxisKind {
  /** Tells it from the other plots of its panel. With null, it shows A by itself. */
  name?: string | null;
}

/** The axis of one side, on one scale with the other's. A zoom is so already. */
function axisOf({ axis, unit = 1, keepsPlace }: Props, other: Props) {
  if ('range' in axis || 'range' in other.axis) return axis;
  return sharedRange(axis, scaled(other.axis, (other.unit ?? 1) / unit), keepsPlace).range;
}

/** A canvas. In a comparison, that of A is drawn under it, on the same scale. */
export function Plot({ name = '', ...props }: Props) {
  const { isPinned, twin } = useTwin(name === null ? null : `plot ${name}`, props);
  if (isPinned) return null;
  if (!twin) return <Canvas key="b" {...props} />;
  const { height, growsItself, left, top, bottom, draw, table, readout } = twin;
  return (
    <>
      <Canvas key="b" side="B" {...props} axis={axisOf(props, twin)} pinned={table} />
      <Canvas
        side="A"
        label={`A: ${twin.label}`}
        axis={axisOf(twin, props)}
        {...{ height, growsItself, left, top, bottom, draw, table, readout }}
      />
    </>
  );
}
