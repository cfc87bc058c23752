// Some shells of Windows change an argument, and what arrives is a valid query for something else.

const GIT_BASH_ADVICE = 'Start the command with MSYS_NO_PATHCONV=1 to keep the expression as it is.';

/** Undefined unless the expression shows signs of such a change. */
export function shellHint(expression: string): string | undefined {
  const { MSYSTEM, MSYS_NO_PATHCONV, MSYS2_ARG_CONV_EXCL } = process.env;
  if (MSYSTEM && !MSYS_NO_PATHCONV && MSYS2_ARG_CONV_EXCL !== '*') {
    if (/^[A-Z]:\//.test(expression))
      return `Git Bash has turned the expression into a file's path. ${GIT_BASH_ADVICE}`;
    if (/^\/[^/]/.test(expression))
      return `Git Bash may have turned a leading // into /, which gives ${expression}. ${GIT_BASH_ADVICE}`;
  }
  // A space in the expression ends the argument before its closing quote. Elsewhere, 'a.b' is a name in a Xen path.
  const isQuotedQuery = /^'(?:\.|[^']*[/(@[])[^']*'$|^'[^']*$/.test(expression);
  const isQuotedGPath = process.platform === 'win32' && /^'[^']*\.[^']*'$/.test(expression);
  if (!isQuotedQuery && !isQuotedGPath) return undefined;
  return 'The expression is in single quotes, so it is a string. cmd.exe keeps those; use double quotes there.';
}
