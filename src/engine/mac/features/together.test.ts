import { expect, test } from 'vitest';
import { isInside, overlap, traced, withClients } from '../../../testing/mac';
import type { Topology } from '../lab/params';

const uploading = (topology: Topology): Topology => ({
  ...topology,
  flows: [...topology.flows, ...topology.flows.map((flow) => ({ ...flow, direction: 'up' as const }))],
});

test('DSO rates its users for the power that each subband gets', () => {
  const sent = traced('dso').some('Data', 0);
  expect(sent.filter(({ isLost }) => isLost)).toEqual([]);
});

test('DSO keeps out of an unavailability that the answer to its BSRP reports', () => {
  const lostShare = (features: ('dso' | 'duo')[]) => {
    const sent = traced('dso', { features }, withClients({ coexistence: 'random' })).some('Data', 0);
    return sent.filter(({ isLost }) => isLost).length / sent.length;
  };
  expect(lostShare(['dso', 'duo'])).toBeLessThan(lostShare(['dso']) / 3);
});

test('a client in dynamic power save is woken before it is triggered', () => {
  const { some, all } = traced('dps', { features: ['dps', 'triggered'] }, uploading);
  for (const sent of some('Data', 1))
    expect(all('Low mode', 1).filter((low) => isInside(sent, low))).toEqual([]);
});

test('an eMLSR client that is triggered on one link has no data on the other', () => {
  const { world, all } = traced('multi-link', { features: ['multi-link', 'triggered'] }, uploading);
  const client = world.devices.find((device) => device.client?.links === 'emlsr');
  const [first, second] = (client?.radios ?? [])
    .map((radio) => world.radios.indexOf(radio))
    .map((id) =>
      all('Data').filter(({ radio, to, isLost }) => radio === id || (to?.includes(id) && !isLost)),
    );
  expect(Math.min(first.length, second.length)).toBeGreaterThan(0);
  expect(first.filter((one) => second.some((other) => overlap(one, other)))).toEqual([]);
});

test('Co-SR goes on with RTS and CTS switched on', () => {
  const { frames } = traced('co-sr', { features: ['co-sr', 'rts'] });
  expect(frames.some(({ name }) => name.startsWith('Co-SR'))).toBe(true);
});
