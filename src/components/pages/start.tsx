import { useEffect, useState, type CSSProperties } from 'react';
import { LAB_NAMES, nameOfLab, PURPOSES } from '../../engine/lab-names';
import { LESSONS } from '../../engine/lessons';
import { goToStep } from '../../state/lessons';
import { runPreset } from '../../state/miniatures';
import { whileBusy } from '../../state/store';
import { record } from '../lessons/commands';
import { Icon } from '../shell/icon';
import { followLink } from '../shell/rail';
import './pages.css';
import { Sketch, type Card } from './sketch';

const CARDS = import.meta.glob<Card>('../labs/*/card.ts', { eager: true, import: 'card' });

/** How long a miniature under the pointer shows each preset. */
const PRESET_MS = 1400;

function LabCard({ id, title, standard }: (typeof LAB_NAMES)[number]) {
  const card = CARDS[`../labs/${id}/card.ts`];
  const [preset, setPreset] = useState(0);
  const [isPointedAt, setPointedAt] = useState(false);
  const [[marks, measured], setDrawn] = useState<ReturnType<Card['sketch']>>([[], '']);

  useEffect(() => {
    const wanted = new AbortController();
    const draw = async () => {
      const ran = await runPreset(id, preset, card.brief, wanted.signal);
      if (!ran) return;
      const [shapes, words] = card.sketch(ran.outcome, ran.config);
      setDrawn([shapes, preset ? ran.title : words]);
    };
    whileBusy(draw()).catch(() => setDrawn([[], 'The miniature cannot be drawn.']));
    return () => wanted.abort();
  }, [id, card, preset]);

  useEffect(() => {
    if (!isPointedAt || matchMedia('(prefers-reduced-motion: reduce)').matches) return;
    const timer = setInterval(() => setPreset((was) => was + 1), PRESET_MS);
    return () => (clearInterval(timer), setPreset(0));
  }, [isPointedAt]);

  return (
    <li>
      <a
        className="card"
        href={`#/${id}`}
        onClick={(event) => followLink(event, id)}
        onPointerEnter={() => setPointedAt(true)}
        onPointerLeave={() => setPointedAt(false)}
      >
        <p className="caption name">
          <span>{title}</span> <span>{standard}</span>
        </p>
        <Sketch marks={marks} />
        <p className="muted measured">{measured}</p>
        <h3>{card.question}</h3>
      </a>
    </li>
  );
}

export default function Start() {
  return (
    <div className="start">
      <p className="lead">
        Change a wireless packet, and see its bits, its waveform and what a receiver makes of it. Take a
        lesson, pick a question, or drop your own capture or recording here. Nothing leaves this machine.
      </p>
      <h2>Lessons</h2>
      <ul className="lessons">
        {LESSONS.map((lesson, n) => (
          <li key={lesson.id}>
            <button onClick={() => goToStep(lesson, 0)}>
              <b className="badge">{n + 1}</b> <span>{lesson.title}</span>
              <small aria-hidden>{nameOfLab(lesson.steps[0].lab).title}</small>
            </button>
          </li>
        ))}
        <li>
          <button className="record" onClick={() => record()}>
            <Icon name="plus" /> <span>Record a lesson</span>
            <small aria-hidden>Share it as a link or a file</small>
          </button>
        </li>
      </ul>
      <div className="purposes">
        {Object.entries(PURPOSES).map(([purpose, title]) => {
          const labs = LAB_NAMES.filter((name) => name.purpose === purpose);
          return (
            <section key={purpose} style={{ '--labs': labs.length } as CSSProperties}>
              <h2>{title}</h2>
              <ul className="cards">
                {labs.map((name) => (
                  <LabCard key={name.id} {...name} />
                ))}
              </ul>
            </section>
          );
        })}
      </div>
    </div>
  );
}
