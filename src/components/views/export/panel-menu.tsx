import { memo, useState, type ReactNode, type RefObject } from 'react';
import { createPortal } from 'react-dom';
import { exporting } from '../../../state/exports';
import { currentLink } from '../../../state/history';
import { isWorking, until, useStore } from '../../../state/store';
import { copy } from '../../shell/copy';
import { Icon } from '../../shell/icon';
import { PopMenu, type MenuItem } from '../../shell/pop-menu';
import { EXPORTABLES } from './registry';

interface Props {
  title: string;
  panel: RefObject<HTMLElement | null>;
  /** Stands in for the panel's tables, where the page does not hold all of them. */
  tables?(): MenuItem[];
}

/** The line under an embedded view, which leads to the app. */
const CREDIT_PX = 28;

const slug = (text: string) =>
  text
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '-')
    .replace(/^-|-$/g, '')
    .slice(0, 60);

const withSaver = (use: (saver: typeof import('./save')) => unknown) =>
  exporting(async () => {
    const saver = await import('./save');
    if (isWorking(useStore.getState())) {
      await until((state) => !isWorking(state));
      await new Promise(requestAnimationFrame);
    }
    await use(saver);
  });

function embedding(title: string, { offsetWidth, offsetHeight }: HTMLElement): string {
  const src = currentLink({
    mode: 'embed',
    panel: title,
    lesson: undefined,
    step: undefined,
    answer: undefined,
  });
  const frame = Object.assign(document.createElement('iframe'), {
    src,
    title,
    width: offsetWidth,
    height: offsetHeight + CREDIT_PX,
  });
  return frame.outerHTML;
}

/** Saves a panel as a figure, and the numbers in it as tables. */
export const PanelMenu = memo(function PanelMenu({ title, panel, tables }: Props) {
  const [dialog, setDialog] = useState<ReactNode>();
  const items = (): MenuItem[] => {
    const root = panel.current as HTMLElement;
    const name = `${useStore.getState().lab}-${slug(title)}`;
    const holders = [...root.querySelectorAll('table, canvas, dl, div')].filter(
      (one) =>
        (one.matches('table') || EXPORTABLES.get(one)?.table) &&
        // The numbers of A come with those of B.
        !one.closest('.pinned-foot, [data-side="A"]'),
    );
    const numbers = holders.map((element, n): MenuItem => {
      const label = EXPORTABLES.get(element)?.label;
      const save = (format: 'csv' | 'json') => () =>
        withSaver(({ saveTable }) => saveTable(n ? `${name}-${n + 1}` : name, element, format));
      const show = () =>
        withSaver(async ({ tableAt }) => {
          const { TableDialog } = await import('./table-dialog');
          setDialog(
            <TableDialog
              title={label ?? title}
              table={tableAt(element)}
              onClose={() => setDialog(undefined)}
            />,
          );
        });
      return {
        label: holders.length > 1 && label ? label : label ? 'Its numbers' : 'Table',
        choices: { ...(label && { Show: show }), CSV: save('csv'), JSON: save('json') },
      };
    });
    const figure = (format: 'svg' | 'png') => () =>
      withSaver(({ saveFigure }) => saveFigure(name, root, format));
    return [
      { label: 'Figure', choices: { SVG: figure('svg'), PNG: figure('png') } },
      ...(tables?.() ?? numbers),
      { label: 'Copy the code that embeds it', act: () => copy(embedding(title, root), 'The code') },
    ];
  };
  return (
    <>
      <PopMenu label={`Export ${title}`} items={items}>
        <Icon name="export" />
      </PopMenu>
      {createPortal(dialog, document.body)}
    </>
  );
});
