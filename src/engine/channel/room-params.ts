import { choice, list, real, record, type ConfigOf } from '../core/param';
import type { Source } from '../core/source';
import type { Device, Scatterer, Target } from './room';

const MAX_ROOM_M = 15;

const metres = (label: string, value: number, help = 'In the room, from its lower left corner.') =>
  real({ label, help, unit: 'm', min: 0, max: MAX_ROOM_M, step: 0.01, default: value });

const degrees = (label: string, help: string, value: number) =>
  real({ label, help, unit: '°', min: -180, max: 180, default: value });

export const looks = (source: Source) =>
  choice<number | 'auto'>({
    label: 'Looks tracked',
    help: 'The tracker follows each person through so many sets of reports, and draws their trail. Auto takes a second where one leaves doubt.',
    source,
    options: [{ value: 'auto', label: 'Auto' }, 1, 2, 3, 4, 8],
    default: 'auto',
  });

/** What stands in a lab's room at first. */
interface Scene {
  maxDevices: number;
  devices: Device[];
  targets: Partial<Target>[];
  reflectors: Scatterer[];
}

/** The config keys of a room, for any lab that has one. `source` says what the model assumes. */
export function roomParams(source: Source, scene: Scene) {
  const rcsDbsm = real({
    label: 'RCS',
    help: 'The radar cross-section. A person has about 1 m².',
    unit: 'dBsm',
    source,
    min: -40,
    max: 20,
    default: 0,
  });
  const loss = (label: string, help: string, value: number) =>
    real({ label, help, unit: 'dB', source, min: -60, max: 0, default: value });
  const device = record({
    label: 'Device',
    help: 'A radio.',
    params: {
      x: metres('x', 3),
      y: metres('y', 0.4),
      headingDeg: degrees('Heading', 'Where its antennas face, counter-clockwise from the x axis.', 90),
    },
  });
  const wall = record({
    label: 'Wall',
    help: 'A straight wall.',
    params: {
      x1: metres('x1', 4),
      y1: metres('y1', 2.5),
      x2: metres('x2', 4),
      y2: metres('y2', 4),
      reflectionDb: loss('Reflection', 'What a mirror reflection loses.', -10),
      throughDb: loss('Passing through', 'What a path through it loses.', -8),
    },
  });
  const reflector = record({
    label: 'Reflector',
    help: 'Something that stands still.',
    params: { x: metres('x', 2), y: metres('y', 3), rcsDbsm },
  });
  const target = record({
    label: 'Target',
    help: 'A person.',
    params: {
      motion: choice({
        label: 'Motion',
        help: 'A walker goes back and forth around its place. A breather stands still.',
        options: [
          { value: 'walking', label: 'Walking' },
          { value: 'breathing', label: 'Breathing' },
        ],
        default: 'walking',
      }),
      x: metres('x', 3),
      y: metres('y', 2.5),
      directionDeg: degrees('Direction', 'Of the walk, or of the chest.', 90),
      speedMps: real({
        label: 'Speed',
        help: 'Of a walker.',
        unit: 'm/s',
        min: 0,
        max: 3,
        step: 0.05,
        default: 0.8,
      }),
      walkM: real({
        label: 'Walk',
        help: "From one end of a walker's path to the other.",
        unit: 'm',
        min: 0.5,
        max: 10,
        step: 0.1,
        default: 1.8,
      }),
      breathsPerMin: real({
        label: 'Breathing rate',
        help: 'Of a breather.',
        unit: '/min',
        min: 8,
        max: 40,
        step: 0.5,
        default: 15,
      }),
      chestMm: real({
        label: 'Chest movement',
        help: 'Of a breather, from out to in.',
        unit: 'mm',
        min: 0,
        max: 12,
        step: 0.5,
        default: 6,
      }),
      rcsDbsm,
    },
  });

  const [width, depth] = [6, 4.5];
  const corners = [
    [0, 0],
    [width, 0],
    [width, depth],
    [0, depth],
  ];
  return {
    targets: list({
      label: 'Targets',
      help: 'What moves.',
      item: target,
      max: 4,
      default: scene.targets.map((given) => ({ ...target.default, ...given })),
    }),
    devices: list({
      label: 'Devices',
      help: 'The first one transmits.',
      item: device,
      max: scene.maxDevices,
      default: scene.devices,
    }),
    reflectors: list({
      label: 'Reflectors',
      help: 'Furniture.',
      item: reflector,
      max: 8,
      default: scene.reflectors,
    }),
    walls: list({
      label: 'Walls',
      help: 'Each gives one mirror reflection, and weakens paths that cross it.',
      item: wall,
      max: 12,
      default: corners.map(([x1, y1], i) => ({
        ...wall.default,
        x1,
        y1,
        x2: corners[(i + 1) % 4][0],
        y2: corners[(i + 1) % 4][1],
      })),
    }),
    widthM: real({
      label: 'Width',
      help: 'Of the floor that is drawn and searched.',
      unit: 'm',
      min: 2,
      max: MAX_ROOM_M,
      step: 0.5,
      default: width,
    }),
    depthM: real({
      label: 'Depth',
      help: 'Of the floor that is drawn and searched.',
      unit: 'm',
      min: 2,
      max: MAX_ROOM_M,
      step: 0.5,
      default: depth,
    }),
  };
}

export type Room = ConfigOf<ReturnType<typeof roomParams>>;
