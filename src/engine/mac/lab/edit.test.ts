import { expect, test } from 'vitest';
import { macConfig } from '../../../testing/mac';
import { indices } from '../../core/collections';
import { addDevice, addFlow, distanceM, link, removeDevice, type Device, type Lists } from './edit';
import { FLOOR } from './floor';
import { AP, CLIENT, FLOW, MAX_APS, MAX_CLIENTS } from './params';

const ap = (position: number): Device => ({ list: 'aps', position });
const client = (position: number): Device => ({ list: 'clients', position });

/** STA 4 lies beside AP 1, but belongs to AP 3. */
const LISTS: Lists = {
  aps: [10, 50, 90].map((x) => ({ ...AP.default, x })),
  clients: [
    [12, 1],
    [40, 2],
    [60, 2],
    [14, 3],
  ].map(([x, number]) => ({ ...CLIENT.default, x, ap: number })),
  flows: [
    { ...FLOW.default, client: 1, peer: 2 },
    { ...FLOW.default, client: 2, direction: 'up' },
    { ...FLOW.default, client: 3, direction: 'peer', peer: 2 },
    { ...FLOW.default, client: 4, direction: 'peer', peer: 3 },
  ],
};

const apsOf = ({ clients }: Lists) => clients.map((one) => one.ap);

test('a new client joins the nearest AP, and is on the floor', () => {
  expect(addDevice(LISTS, 'clients', { x: 71.3, y: -4 }).clients[4]).toMatchObject({ x: 71.5, y: 0, ap: 3 });
  expect(apsOf(addDevice(LISTS, 'clients', { x: 69, y: 20 }))).toEqual([1, 2, 2, 3, 2]);
});

test('a new AP takes no client', () => {
  const added = addDevice(LISTS, 'aps', { x: 40, y: 20 });
  expect([added.aps[3].x, apsOf(added)]).toEqual([40, [1, 2, 2, 3]]);
});

test('the clients of a removed AP join the nearest, and the others keep theirs', () => {
  const left = removeDevice(LISTS, ap(1));
  expect(left.clients.map((one) => left.aps[one.ap - 1].x)).toEqual([10, 10, 90, 90]);
  expect(left.flows).toEqual(LISTS.flows);
});

test('the last AP stays', () => {
  const last = removeDevice(removeDevice(LISTS, ap(0)), ap(0));
  expect(apsOf(last)).toEqual([1, 1, 1, 1]);
  expect(() => removeDevice(last, ap(0))).toThrow('The last AP');
});

test('a removed client takes its flows along, and the others keep their ends', () => {
  const { clients, flows } = removeDevice(LISTS, client(1));
  expect(clients.map(({ x }) => x)).toEqual([12, 60, 14]);
  expect(flows).toMatchObject([
    { client: 1, direction: 'down' },
    { client: 3, direction: 'peer', peer: 2 },
  ]);
});

test('a link associates a client and an AP, whichever comes first', () => {
  expect(apsOf(link(LISTS, client(0), ap(2)))).toEqual([3, 2, 2, 3]);
  expect(apsOf(link(LISTS, ap(0), client(2)))).toEqual([1, 2, 1, 3]);
});

test('flows are added between clients, and to or from the AP', () => {
  expect(addFlow(link(LISTS, client(3), client(0)), 2, 'up').flows.slice(4)).toMatchObject([
    { client: 4, direction: 'peer', peer: 1 },
    { client: 3, direction: 'up' },
  ]);
  expect(() => link(LISTS, client(1), client(1))).toThrow('STA 2 cannot be linked to STA 2');
  expect(() => link(LISTS, ap(0), ap(1))).toThrow('AP 1 cannot be linked to AP 2');
});

test('devices without a place keep apart, and the least busy AP gets the client', () => {
  expect(apsOf(addDevice(addDevice(LISTS, 'clients'), 'clients')).slice(4)).toEqual([1, 3]);
  const filled = indices(20).reduce((lists, n) => addDevice(lists, n < 3 ? 'aps' : 'clients'), LISTS);
  const all = [...filled.aps, ...filled.clients];
  for (const one of [...filled.aps.slice(3), ...filled.clients.slice(4)])
    expect(all.filter((other) => distanceM(one, other) < 5)).toEqual([one]);
});

test.each([
  ['aps', MAX_APS],
  ['clients', MAX_CLIENTS],
] as const)('%s can be added up to the limit of a config', (list, most) => {
  const add = (lists: Lists) => addDevice(lists, list, FLOOR);
  const full = indices(most - LISTS[list].length).reduce(add, LISTS);
  expect(macConfig(full)[list]).toHaveLength(most);
  expect(() => add(full)).toThrow(`limit of ${most}`);
});
