import { useExtraHeight } from '../../state/magnification';
import { useSharedRange } from '../compare/twins';
import type { ColorName } from './canvas/palette';
import type { Box } from './canvas/pen';
import { Plot, type Frame } from './canvas/plot';
import { scaleLinear } from './canvas/scale';
import { whenChanged } from './unchanged';

export interface Cloud {
  name: string;
  points: { re: ArrayLike<number>; im: ArrayLike<number> };
  color?: ColorName;
}

const TITLE_PX = 16;
const LABEL_PX = 14;
const GAP_PX = 10;

/** Received points, each cloud in a square of its own. Points beyond `reach` are left out. */
export const Constellations = whenChanged(function Constellations({
  clouds,
  height: ownHeight,
  reach: ownReach = 2,
}: {
  clouds: Cloud[];
  height: number;
  reach?: number;
}) {
  const height = ownHeight + useExtraHeight();
  const [, reach] = useSharedRange('reach', [0, ownReach]);
  const [, places] = useSharedRange('clouds', [0, clouds.length]);
  const draw = ({ pen, box }: Frame) => {
    const pitch = (box.right - box.left + GAP_PX) / places;
    const side = Math.min(pitch - GAP_PX, height - TITLE_PX - LABEL_PX);
    const top = TITLE_PX + (height - TITLE_PX - LABEL_PX - side) / 2;
    clouds.forEach(({ name, points, color = 'header' }, n) => {
      const left = box.left + n * pitch + (pitch - GAP_PX - side) / 2;
      const square: Box = { left, right: left + side, top, bottom: top + side };
      const x = scaleLinear([-reach, reach], [square.left, square.right]);
      const y = scaleLinear([-reach, reach], [square.bottom, square.top]);
      pen.fill(square, 'sunken');
      pen.horizontal(y(0), square, 'line');
      pen.vertical(x(0), square, 'line');
      pen.text(name, x(0), top - 8, { color: 'ink' });
      pen.text('I', square.right - 6, y(0) - 7, { size: 10 });
      pen.text('Q', x(0) + 7, top + 7, { size: 10 });
      for (const tick of [-1, 1]) pen.text(tick < 0 ? '−1' : '1', x(tick), square.bottom + 8, { size: 10 });
      const boxes: Box[] = [];
      const [middleX, middleY, pxPerUnit] = [x(0), y(0), side / (2 * reach)];
      for (let k = 0; k < points.re.length; k++) {
        const px = middleX + pxPerUnit * points.re[k];
        const py = middleY - pxPerUnit * points.im[k];
        boxes.push({ left: px - 1, right: px + 1, top: py - 1, bottom: py + 1 });
      }
      pen.within(square, () => pen.fill(boxes, color, boxes.length > 300 ? 0.6 : 0.9));
    });
  };
  return (
    <Plot
      table={() => ({
        head: ['Cloud', 'I', 'Q'],
        rows: clouds.flatMap(({ name, points }) =>
          Array.from(points.re, (re, n) => [name, re, points.im[n]]),
        ),
      })}
      label={`Constellations of ${clouds.map(({ name }) => name).join(', ')}`}
      height={height}
      growsItself
      axis={[0, 1]}
      left={4}
      draw={draw}
    />
  );
});
