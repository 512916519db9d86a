import { useRef } from 'react';
import { count } from '../../../engine/core/words';
import type { Device } from '../../../engine/wifi/labs/capture/devices';
import { change } from '../../../state/actions';
import { useExportable } from '../../views/export/registry';
import { GLOSSARY } from '../../views/glossary';
import { Panel } from '../../views/panel';
import { fixed } from '../../views/units';
import { FoldButton, useIsFolded } from './fold';
import type { Props } from './view';

/** Those that the glossary lacks. It is loaded with every lab, and these only here. */
const FEATURES: Record<string, string> = {
  MLO: 'Multi-link operation',
  EMLSR: 'Enhanced multi-link single radio',
  EMLMR: 'Enhanced multi-link multi-radio',
  TTLM: 'It negotiates a TID-to-link mapping',
  '320 MHz': 'It supports 320 MHz in the 6 GHz band',
  '4096-QAM': 'It receives MCS 12 and 13',
  Punctured: 'The BSS leaves out some of its 20 MHz channels',
  'R-TWT': 'Restricted target wake time',
  TXS: 'Triggered TXOP sharing',
  EPCS: 'Emergency preparedness communications service',
  'P-EDCA': 'Prioritized EDCA',
  DUO: 'Dynamic unavailability operation',
  '2xLDPC': 'LDPC codewords of 3888 bits',
};

const linksText = ({ mldAddress, links }: Device) =>
  [
    mldAddress && `MLD ${mldAddress}`,
    ...links.map(
      ({ linkId, address, channel }) =>
        `Link ${linkId ?? '?'}: ${[address, channel && `channel ${channel}`].filter(Boolean).join(', ')}`,
    ),
  ]
    .filter(Boolean)
    .join('\n');

function Row({ device, filter }: { device: Device; filter: string }) {
  const { address, role, ssid, generation, bandGhz, channel, widthMhz, bssColor, streams, links, frames } =
    device;
  const isPicked = filter === address;
  // A nontransmitted BSSID may have no frame but the Beacon that tells of it.
  const pick = () => {
    change({
      filter: isPicked || !frames ? '' : address,
      ...(!isPicked && device.describedBy.length > 0 && { frame: device.describedBy[0] }),
    });
    // Its frames are far above this table.
    if (!isPicked) document.querySelector('.frame-list')?.closest('.panel')?.scrollIntoView();
  };
  return (
    <tbody onClick={pick}>
      <tr data-selected={isPicked}>
        <th>
          <button className="mono" aria-pressed={isPicked}>
            {address}
          </button>
        </th>
        <td>{role === 'client' ? 'Client' : (role ?? '–')}</td>
        <td className="ssid" title={ssid ?? undefined}>
          {ssid === '' ? <i className="muted">Hidden</i> : <bdi>{ssid ?? '–'}</bdi>}
        </td>
        <td className="amount">{generation ?? '–'}</td>
        <td>
          {channel ?? '–'} {bandGhz && <span className="muted">at {bandGhz} GHz</span>}
        </td>
        {[widthMhz, bssColor, streams].map((amount, n) => (
          <td key={n} className="amount">
            {amount ?? '–'}
          </td>
        ))}
        <td className="amount" title={linksText(device)}>
          {links.map(({ linkId }) => linkId ?? '?').join(', ') || '–'}
        </td>
        <td className="amount">{fixed(frames)}</td>
      </tr>
      {device.wifi7.length + device.wifi8.length > 0 && (
        <tr data-selected={isPicked}>
          <td className="features" colSpan={COLUMNS.length}>
            {[device.wifi7, device.wifi8].map(
              (names, n) =>
                names.length > 0 && (
                  <span key={n} data-generation={7 + n}>
                    <span className="muted">Wi-Fi {7 + n}</span>
                    {names.map((name) => (
                      <span key={name} className="tag" title={FEATURES[name] ?? GLOSSARY[name]}>
                        {name}
                      </span>
                    ))}
                  </span>
                ),
            )}
          </td>
        </tr>
      )}
    </tbody>
  );
}

// prettier-ignore
const COLUMNS: [head: string, about: string, isAmount?: boolean][] = [
  ['Address', 'The address that it sends from'],
  ['Role', 'An AP or a client'],
  ['SSID', 'The name of the network'],
  ['Wi-Fi', 'The latest generation that its elements or its PPDUs show', true],
  ['Channel', 'The primary channel'],
  ['Width (MHz)', 'The width of the BSS, or the most that a client supports', true],
  ['Color', 'BSS color', true],
  ['Streams', 'The most spatial streams that it receives', true],
  ['Links', 'The IDs of the links of its multi-link device', true],
  ['Sent', 'How many frames it sent, without those with a wrong FCS', true],
];

function Table({ devices, filter }: { devices: Device[]; filter: string }) {
  const element = useRef<HTMLDivElement>(null);
  useExportable(element, {
    label: 'The devices',
    table: () => ({
      head: [
        'Address',
        'Role',
        'SSID',
        'Wi-Fi',
        'Band (GHz)',
        'Channel',
        'Width (MHz)',
        'BSS color',
        'Streams',
        'Links',
        'Frames',
        'Wi-Fi 7',
        'Wi-Fi 8',
      ],
      rows: devices.map((one) =>
        [
          one.address,
          one.role,
          one.ssid,
          one.generation,
          one.bandGhz,
          one.channel,
          one.widthMhz,
          one.bssColor,
          one.streams,
          linksText(one).replaceAll('\n', '; '),
          one.frames,
          one.wifi7.join(', '),
          one.wifi8.join(', '),
        ].map((cell) => cell ?? ''),
      ),
    }),
  });
  return (
    <div ref={element} className="scrolls devices" role="group" aria-label="List of devices">
      <table className="table">
        <thead>
          <tr>
            {COLUMNS.map(([head, about, isAmount]) => (
              <th key={head} className={isAmount ? 'amount' : undefined} title={about}>
                {head}
              </th>
            ))}
          </tr>
        </thead>
        {devices.map((device) => (
          <Row key={device.address} {...{ device, filter }} />
        ))}
      </table>
    </div>
  );
}

export function Devices({ config: { filter }, result: { devices, deviceCount } }: Props) {
  const isHidden = useIsFolded('devices');
  if (!devices.length) return null;
  const shown = `${devices.length < deviceCount ? `${devices.length} of ` : ''}${count(deviceCount, 'device')}`;
  return (
    <Panel
      title="Devices"
      hint={`${shown}.${isHidden ? '' : ' Click one to list only its frames.'}`}
      tools={<FoldButton panel="devices" />}
    >
      {!isHidden && <Table {...{ devices, filter }} />}
    </Panel>
  );
}
