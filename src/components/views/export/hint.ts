const INSTRUCTION = /\b(click|drag|scroll|zoom|paint|pick|select|change a)\b/i;

/** What a panel's hint says of its picture, without what it tells the hand to do. */
export const statementsOf = (hint = '') =>
  hint
    .split(/(?<=\.) (?=[A-Z])|; (?=select)/)
    .filter((sentence) => !INSTRUCTION.test(sentence))
    .join(' ');
