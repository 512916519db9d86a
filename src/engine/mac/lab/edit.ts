import type { Point } from '../../channel/room';
import { clamp, indices, steps } from '../../core/collections';
import { InputError } from '../../core/input-error';
import { FLOOR } from './floor';
import { AP, CLIENT, FLOW, params, type FlowSpec, type Topology } from './params';

// Each edit takes positions from 0, though a config numbers its devices from 1. One that cannot be made throws an InputError.

export type Lists = Pick<Topology, 'aps' | 'clients' | 'flows'>;
export type DeviceList = 'aps' | 'clients';

export interface Device {
  list: DeviceList;
  position: number;
}

export const nameOf = ({ list, position }: Device) => `${list === 'aps' ? 'AP' : 'STA'} ${position + 1}`;

export const devicesOf = (lists: Lists): Device[] =>
  (['aps', 'clients'] as const).flatMap((list) => lists[list].map((_, position) => ({ list, position })));

export const placeOf = (lists: Lists, { list, position }: Device): Point => lists[list][position];

export const distanceM = (a: Point, b: Point) => Math.hypot(a.x - b.x, a.y - b.y);

/** The first of the best. */
function bestOf<T>(all: T[], score: (one: T) => number): T {
  const scores = all.map(score);
  return all[scores.indexOf(Math.max(...scores))];
}

/** The position of the nearest point. Of two as near, the first. */
export const nearest = (points: Point[], to: Point) =>
  bestOf(indices(points.length), (n) => -distanceM(points[n], to));

/** On the floor, to the half metre. */
export const onFloor = ({ x, y }: Point): Point => ({
  x: clamp(Math.round(2 * x) / 2, 0, FLOOR.x),
  y: clamp(Math.round(2 * y) / 2, 0, FLOOR.y),
});

export function hasRoom(lists: Lists, list: keyof Lists): boolean {
  const { control } = params[list];
  return control.kind === 'list' && lists[list].length < control.max;
}

function appended<L extends keyof Lists>(lists: Lists, list: L, entry: Lists[L][number]): Lists {
  if (!hasRoom(lists, list))
    throw new InputError(`${params[list].label} are at their limit of ${lists[list].length}.`);
  return { ...lists, [list]: [...lists[list], entry] };
}

/** Between two devices, so that their labels can be read. */
const APART_M = 7;

/** Where a device goes if no place is given: an AP far from the others, and a client beside the AP with the fewest. */
export function freePlace({ aps, clients }: Lists, list: DeviceList): Point {
  const inset = list === 'aps' ? 10 : 3;
  const grid = steps(inset, 2, FLOOR.x - inset).flatMap((x) =>
    steps(inset, 2, FLOOR.y - inset).map((y) => ({ x, y })),
  );
  const gapM = (points: Point[], to: Point) => Math.min(...points.map((one) => distanceM(one, to)));
  const all = [...aps, ...clients];
  const crowding = (point: Point) => 1000 * Math.max(0, APART_M - gapM(all, point));
  if (list === 'aps') return bestOf(grid, (point) => gapM(aps, point) - crowding(point));
  const home = bestOf(indices(aps.length), (n) => -clients.filter(({ ap }) => ap === n + 1).length);
  return bestOf(grid, (point) => -distanceM(aps[home], point) - crowding(point));
}

/** A client joins the nearest AP. An AP takes no client from another. */
export function addDevice(lists: Lists, list: DeviceList, at = freePlace(lists, list)): Lists {
  const place = onFloor(at);
  return list === 'aps'
    ? appended(lists, list, { ...AP.default, ...place })
    : appended(lists, list, { ...CLIENT.default, ...place, ap: nearest(lists.aps, place) + 1 });
}

const closedUp = (number: number, removed: number) => (number > removed + 1 ? number - 1 : number);

function removeAp(lists: Lists, position: number): Lists {
  const aps = lists.aps.toSpliced(position, 1);
  const clients = lists.clients.map((client) => ({
    ...client,
    ap: client.ap === position + 1 ? nearest(aps, client) + 1 : closedUp(client.ap, position),
  }));
  return { ...lists, aps, clients };
}

function removeClient(lists: Lists, position: number): Lists {
  const isOwn = ({ client, direction, peer }: FlowSpec) =>
    client === position + 1 || (direction === 'peer' && peer === position + 1);
  const flows = lists.flows
    .filter((flow) => !isOwn(flow))
    .map((flow) => ({
      ...flow,
      client: closedUp(flow.client, position),
      peer: closedUp(flow.peer, position),
    }));
  return { ...lists, clients: lists.clients.toSpliced(position, 1), flows };
}

export const canRemove = (lists: Lists, list: DeviceList) => list === 'clients' || lists.aps.length > 1;

/** An AP's clients join the nearest that is left, and a client's flows go with it. All others keep their partners. */
export function removeDevice(lists: Lists, { list, position }: Device): Lists {
  if (!canRemove(lists, list)) throw new InputError('The last AP cannot be removed.');
  return (list === 'aps' ? removeAp : removeClient)(lists, position);
}

export const addFlow = (lists: Lists, client: number, direction: 'down' | 'up'): Lists =>
  appended(lists, 'flows', { ...FLOW.default, client: client + 1, direction });

export const canLink = (from: Device, to: Device) =>
  from.list !== to.list || (from.list === 'clients' && from.position !== to.position);

/** A client and an AP are associated. Two clients get a flow from the first to the second. */
export function link(lists: Lists, from: Device, to: Device): Lists {
  if (!canLink(from, to)) throw new InputError(`${nameOf(from)} cannot be linked to ${nameOf(to)}.`);
  if (from.list === to.list)
    return appended(lists, 'flows', {
      ...FLOW.default,
      client: from.position + 1,
      direction: 'peer',
      peer: to.position + 1,
    });
  const [client, ap] = from.list === 'clients' ? [from, to] : [to, from];
  const joined = { ...lists.clients[client.position], ap: ap.position + 1 };
  return { ...lists, clients: lists.clients.with(client.position, joined) };
}
