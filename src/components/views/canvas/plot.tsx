import { useTwin } from '../../compare/twins';
import { Canvas, type CanvasProps } from './canvas';
import type { Range } from './zoom';

export type { Frame, Handle, Pointer } from './canvas';

interface Props extends CanvasProps {
  /** Tells it from the other plots of its panel. With null, it shows A by itself. */
  name?: string | null;
}

const rangeOf = (axis: CanvasProps['axis']) => ('range' in axis ? axis.range : axis);

export const spanning = (a: Range, b: Range): Range => [Math.min(a[0], b[0]), Math.max(a[1], b[1])];

/** A canvas. In a comparison, that of A is drawn under it, on the same axis. */
export function Plot({ name = '', ...props }: Props) {
  const { isPinned, twin } = useTwin(name === null ? null : `plot ${name}`, props);
  if (isPinned) return null;
  if (!twin) return <Canvas key="b" {...props} />;
  const [own, other] = [props.axis, twin.axis];
  const range = 'range' in own && !own.isHome ? own.range : spanning(rangeOf(own), rangeOf(other));
  const axis =
    'range' in own && 'range' in other
      ? { ...own, range, domain: spanning(own.domain, other.domain) }
      : range;
  const { height, left, top, bottom, draw, table, readout } = twin;
  return (
    <>
      <Canvas key="b" side="B" {...props} axis={axis} />
      <Canvas
        side="A"
        label={`A: ${twin.label}`}
        axis={range}
        {...{ height, left, top, bottom, draw, table, readout }}
      />
    </>
  );
}
