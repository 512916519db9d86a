import type { Point } from '../../engine/channel/room';
import type { Room } from '../../engine/channel/room-params';
import { boxes, dots, line, type Mark } from './sketch';

/** The paths from the first device over each position that was found to the other devices. */
export function roomSketch({ devices, widthM, depthM }: Room, positions: Point[]): Mark[] {
  const at = ({ x, y }: Point) => [x / widthM, y / depthM];
  return [
    boxes(
      [
        [
          [0, 1],
          [0, 1],
        ],
      ],
      'sunken',
      1,
    ),
    ...positions.flatMap((position) =>
      devices.map((device) => line([at(device), at(position)], 'faint', 0.7)),
    ),
    dots(devices.map(at), 'preamble'),
    dots(positions.map(at), 'sensing', 10),
  ];
}
