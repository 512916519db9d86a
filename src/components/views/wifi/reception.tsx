import { useRef } from 'react';
import { totalTicks } from '../../../engine/core/timeline';
import { count } from '../../../engine/core/words';
import type { Picture } from '../../../engine/wifi/labs/picture';
import { ASSUMED } from '../../../engine/wifi/rx/sources';
import type { PpduSummary } from '../../../engine/wifi/rx/summary';
import { DataTable } from '../data-table';
import { useExportable } from '../export/registry';
import { Panel, UserBadge } from '../panel';
import { Terms } from '../terms';
import { fixed, signed, trimmed } from '../units';

export const CODINGS: Record<string, string> = { bcc: 'BCC', ldpc: 'LDPC', '2xldpc': '2xLDPC' };

/** The preamble and a little of what follows, or all of a short PPDU. */
export function preambleTicks({ spans }: Picture['timeline']): number {
  const end = spans.findLastIndex(({ kind }) => kind !== 'payload' && kind !== 'gap') + 1;
  const ticks = 1.22 * totalTicks(spans.slice(0, end));
  return totalTicks(spans) < 1.8 * ticks ? totalTicks(spans) : ticks;
}

/** Each check in the order that the receiver makes it. */
export function checksOf({
  lSig,
  htSig,
  vhtSigA,
  heSigA,
  uSigs,
  sigs,
}: PpduSummary): [name: string, isGood: boolean][] {
  const all = (words: { crcOk: unknown }[]) => words.every(({ crcOk }) => crcOk);
  const checks: [string, boolean][] = [['L-SIG', Boolean(lSig?.parityOk && lSig.rateMbps)]];
  for (const [name, word] of Object.entries({ 'HT-SIG': htSig, 'VHT-SIG-A': vhtSigA, 'HE-SIG-A': heSigA }))
    if (word) checks.push([name, word.crcOk === true]);
  if (uSigs.length) checks.push(['U-SIG', all(uSigs)]);
  if (sigs.length) checks.push([sigs[0].name.split(',')[0], all(sigs)]);
  return checks;
}

export const offsetText = (hz: number) => `${signed(hz / 1000, 1)} kHz`;

interface Props {
  ppdu: PpduSummary;
  /** Of a simulation, to stand beside what was measured. */
  truth?: { startSample: number; offsetHz: number; snrDb: number };
}

/** What the receiver measured and decoded of one PPDU. */
export function Reception({ ppdu, truth }: Props) {
  const { centresMhz, users, lSig } = ppdu;
  const facts = [
    ['First sample', fixed(ppdu.startSample), truth && fixed(truth.startSample)],
    ['Frequency offset', offsetText(ppdu.offsetHz), truth && offsetText(truth.offsetHz)],
    ['SNR', `${fixed(ppdu.snrDb, 1)} dB`, truth && `${trimmed(truth.snrDb)} dB`],
    ['L-SIG', lSig ? `${count(Number(lSig.length), 'octet')} at ${lSig.rateMbps ?? '?'} Mb/s` : 'Not read'],
    ['20 MHz channels at', `${centresMhz.map((mhz) => signed(mhz)).join(', ')} MHz`],
  ];
  const list = useRef<HTMLDListElement>(null);
  useExportable(list, {
    label: 'What the receiver measured',
    table: () => ({ head: ['What', 'Measured', 'Truth'], rows: facts }),
  });
  return (
    <Panel
      title="Receiver"
      hint={`From the samples alone. The format is ${ppdu.format}.`}
      source={ASSUMED.receiver}
    >
      <dl ref={list} className="facts">
        {facts.map(([name = '', value, known]) => (
          <div key={name}>
            <dt className="caption">
              <Terms text={name} />
            </dt>
            <dd>
              {value} {known && <span className="muted">(truth: {known})</span>}
            </dd>
          </div>
        ))}
      </dl>
      {users.length > 0 && (
        <DataTable
          label="Decoded users"
          maxHeight={240}
          heads={['Decoded user', 'STA-ID', 'RU', 'MCS', 'Streams', 'Coding', 'UEQM pattern', 'CC']}
          rows={users.map((user, n) => [
            <>
              {truth ? n + 1 : <UserBadge position={n} />}{' '}
              {user.bss && <span className="muted">{user.bss === 1 ? 'Sharing' : 'Shared'} BSS</span>}
            </>,
            ...[
              user.staId,
              user.size && `${user.size} #${user.index}`,
              user.mcs,
              user.streams,
              CODINGS[String(user.coding)],
              user.ueqmPattern,
              user.contentChannel,
            ].map((value) => value?.toString()),
          ])}
        />
      )}
    </Panel>
  );
}
