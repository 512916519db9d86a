import type { ReactNode } from 'react';
import { findingsAt, hasError } from '../../engine/core/finding';
import type { Param, Primitive } from '../../engine/core/param';
import { adjust } from '../../state/actions';
import { select, useSelected } from '../../state/selection';
import { FindingList, useFindings } from '../views/findings';
import { Terms } from '../views/terms';
import { Menu } from './choice';
import { Control, Labelled, useConfigValue } from './control';
import { NumberBox } from './number-control';

interface Props {
  path: string;
  param: Param;
}

const membersOf = ({ control }: Param) => (control.kind === 'record' ? Object.entries(control.params) : []);

/** Whether its members are records with the same keys, all numbers and choices. */
function isTable(param: Param): boolean {
  const rows = membersOf(param).map(([, row]) => membersOf(row));
  const keys = rows.map((cells) => cells.map(([key]) => key).join());
  return (
    keys.every((one) => one && one === keys[0]) &&
    rows.flat().every(([, { control }]) => control.kind === 'number' || control.kind === 'choice')
  );
}

function Cell({ path, param: { control }, label }: Props & { label: string }) {
  const value = useConfigValue<Primitive>(path);
  const isBroken = hasError(findingsAt(useFindings(), path));
  const isSelected = useSelected('key') === path;
  return (
    <div role="cell" data-key={path} data-broken={isBroken} data-selected={isSelected} tabIndex={-1}>
      {control.kind === 'choice' && (
        <Menu
          label={label}
          options={control.options}
          value={value}
          onChange={(chosen) => adjust(path, chosen)}
        />
      )}
      {control.kind === 'number' && (
        <NumberBox
          label={label}
          {...control}
          value={Number(value)}
          onChange={(number, stepping) => adjust(path, number, stepping ? path : undefined)}
        />
      )}
    </div>
  );
}

const Head = ({ path, param, children }: Props & { children?: ReactNode }) => (
  <button title={param.help} onClick={() => select('key', path)}>
    <Terms text={param.label} />
    {children}
  </button>
);

function Table({ path, param }: Props) {
  const rows = membersOf(param);
  const [[firstKey, firstRow]] = rows;
  const findings = findingsAt(useFindings(), path).filter(
    (one) => one.path !== path && one.severity !== 'info',
  );
  return (
    <>
      <div
        className="record"
        role="table"
        aria-label={param.label}
        style={{ gridTemplateColumns: `auto repeat(${membersOf(firstRow).length}, minmax(0, 1fr))` }}
      >
        <div role="row">
          <div role="cell" />
          {membersOf(firstRow).map(([key, column]) => (
            <div key={key} role="columnheader">
              <Head path={`${path}.${firstKey}.${key}`} param={column}>
                {column.unit && ` (${column.unit})`}
              </Head>
            </div>
          ))}
        </div>
        {rows.map(([rowKey, row]) => (
          <div key={rowKey} role="row">
            <div role="rowheader" data-key={`${path}.${rowKey}`} tabIndex={-1}>
              <Head path={`${path}.${rowKey}`} param={row} />
            </div>
            {membersOf(row).map(([key, cell]) => (
              <Cell
                key={key}
                path={`${path}.${rowKey}.${key}`}
                param={cell}
                label={`${param.label}: ${row.label} ${cell.label}`}
              />
            ))}
          </div>
        ))}
      </div>
      <FindingList findings={findings} />
    </>
  );
}

/** A record of like records is one table. Any other has a control for each member. */
export function RecordControl({ path, param }: Props) {
  return (
    <Labelled path={path} param={param}>
      {isTable(param) ? (
        <Table path={path} param={param} />
      ) : (
        <div className="members">
          {membersOf(param).map(([key, member]) => {
            const Member = member.control.kind === 'record' ? RecordControl : Control;
            return <Member key={key} path={`${path}.${key}`} param={member} />;
          })}
        </div>
      )}
    </Labelled>
  );
}
