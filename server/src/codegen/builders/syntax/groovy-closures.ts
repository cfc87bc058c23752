// Tells Groovy's closures from its other braces. Where in doubt, it says closure.

/** Enough for the head of a class or a method. */
const LONGEST_HEAD = 400;
const PARENTHESES = String.raw`\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)`;
/** What stands before the brace of a type, a statement or a method. */
const BLOCK_HEADS = [
  String.raw`(?<![.\w])(?:class|enum|interface|trait)[ \t]+\w+[\w\s<>,.]*`,
  String.raw`\b(?:do|else|finally|static|try)`,
  String.raw`(?<![.\w])(?:catch|for|if|switch|synchronized|try|while)\s*${PARENTHESES}`,
  String.raw`(?:\b(?:boolean|def|int|private|static|void|[A-Z]\w*)|[\w>]>|\[\])[ \t]+\w+${PARENTHESES}(?:\s*throws[\w\s,.]+)?`,
];
const ENDS_IN_BLOCK_HEAD = new RegExp(`(?:${BLOCK_HEADS.join('|')})$`);

/** Whether a closure is still open at the end of this code, which has no comments or strings. */
export function endsInClosure(code: string): boolean {
  const open: number[] = [];
  for (const { 0: brace, index } of code.matchAll(/[{}]/g)) {
    if (brace === '{') open.push(index);
    else open.pop();
  }
  return open.some((at) => !ENDS_IN_BLOCK_HEAD.test(code.slice(Math.max(at - LONGEST_HEAD, 0), at).trimEnd()));
}
