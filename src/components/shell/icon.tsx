const PATHS = {
  undo: 'M6 3 2.5 6.5 6 10M3 6.5h6.5a3.5 3.5 0 0 1 0 7H7',
  redo: 'M10 3l3.5 3.5L10 10M13 6.5H6.5a3.5 3.5 0 0 0 0 7H9',
  open: 'M2 12.5v-9h4l1.5 2H14v7z',
  save: 'M8 2v8M5 7l3 3 3-3M2.5 11v2.5h11V11',
  export: 'M8 10V2.5M5 5l3-3 3 3M3 8.5v5h10v-5',
  more: 'M2.5 4h11M2.5 8h11M2.5 12h11',
  search: 'M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9M10.3 10.3L14 14',
  pin: 'M2 4h7v4.5H2zM7 11h7V6.5h-2.5M7 11V8.5',
  sweep: 'M2 2v12h12M4.5 11c3.5 0 3-7 9-7',
  carry: 'M6 3H2.5v10H6M6 8h8M11 5l3 3-3 3',
  side: 'M2 3h12v10H2zM10 3v10',
  link: 'M6.5 9.5l3-3M7 4.5l1-1a3 3 0 0 1 4.5 4.5l-1 1M9 11.5l-1 1A3 3 0 0 1 3.5 8l1-1',
  theme: 'M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2v12M8 5h4M8 8h6M8 11h4',
  plus: 'M8 3v10M3 8h10',
  minus: 'M3 8h10',
  fit: 'M2 4v8M14 4v8M4.5 8h7M6.5 6l-2 2 2 2M9.5 6l2 2-2 2',
  close: 'M4 4l8 8M12 4l-8 8',
  copy: 'M5.5 5.5h8v8h-8zM10.5 3V2.5h-8v8H3',
  play: 'M5 3l8 5-8 5z',
  pause: 'M5.5 3v10M10.5 3v10',
  back: 'M4 4v8M12 4L6.5 8 12 12z',
  forward: 'M12 4v8M4 4l5.5 4L4 12z',
  good: 'M3 8.5l3.5 3.5L13 4.5',
  error: 'M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2M6 6l4 4M10 6l-4 4',
  warning: 'M8 2.5l6 11H2zM8 7v3M8 11.8v.1',
  info: 'M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2M8 7.5V11M8 5.2v.1',
};

export type IconName = keyof typeof PATHS;

/** A line drawing on a grid of 16. */
export function Drawing({ path, size = 16 }: { path: string; size?: number }) {
  return (
    <svg width={size} height={size} viewBox="0 0 16 16" aria-hidden="true">
      <path
        d={path}
        fill="none"
        stroke="currentColor"
        strokeWidth={22 / size}
        strokeLinecap="round"
        strokeLinejoin="round"
      />
    </svg>
  );
}

export const Icon = ({ name }: { name: IconName }) => <Drawing path={PATHS[name]} />;

interface IconButtonProps {
  icon: IconName;
  label: string;
  onClick(): void;
  disabled?: boolean;
}

export function IconButton({ icon, label, ...button }: IconButtonProps) {
  return (
    <button className="button quiet" aria-label={label} title={label} {...button}>
      <Icon name={icon} />
    </button>
  );
}
