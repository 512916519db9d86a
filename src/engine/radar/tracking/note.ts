/** What both rooms assume of their tracker. */
export const TRACKER_NOTE =
  'The drafts leave it open. A person is a point that walks straight on, give or take 2 m/s², and is on the floor. Each echo goes to at most one person, by the likeliest assignment over all links and the look before. An ellipse follows from the errors of the echoes; devices stand and face exactly where they are said to.';
