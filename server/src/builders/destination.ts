// The names in the file that a snippet goes into. It errs towards too many: a name avoided needlessly does no harm.
import { type CodeLanguage, type ConvertOptions, importsOf } from '../protocol';
import { readLiteral } from '../protocol/string-literals';
import { stringSyntaxOf } from '../protocol/string-syntax';

/** After a single dot stands a member of something else. */
const NAME = /(?<![\w$]|[^.]\.)[A-Za-z_$][\w$]*/g;
const IMPORTED = /\bimport\s+(?:static\s+)?[\w.]*\.(\w+)[ \t]*(?:;|$)/gm;
const DECLARED = /\b(?:class|const|def|enum|function|interface|let|record|trait|var)\s+(\w+)/g;
/** What gives Groovy code methods that its file does not show. */
const INHERITS = /\b(?:extends|implements|methodMissing|BaseScript|Delegate)\b|\bimport\s+static\s+[\w.]+\*/;
const HOSTED_SCRIPT = /\.gradle$|(?:^|[/.])jenkinsfile[^/]*$/i;

export class Destination {
  readonly names: ReadonlySet<string>;
  private readonly imported: string[];
  private readonly declared: Set<string>;
  private readonly inherits: boolean;
  private readonly hasImport: (statement: string) => boolean;

  constructor(language: CodeLanguage, { text, fileName = '' }: ConvertOptions['destination'] = { text: '' }) {
    const code = codeOnly(text, language);
    this.imported = Array.from(code.matchAll(IMPORTED), ([whole]) => whole.replace(/^import\s+|[\s;]+$/g, ''));
    this.declared = new Set(Array.from(code.matchAll(DECLARED), ([, name]) => name));
    this.names = new Set([...(code.match(NAME) ?? []), ...Array.from(code.matchAll(IMPORTED), ([, name]) => name)]);
    this.inherits = INHERITS.test(code) || HOSTED_SCRIPT.test(fileName);
    this.hasImport = importsOf(language, text);
  }

  /** Whether the file might answer a call of this name that is meant for a builder. */
  mayTakeCall(name: string): boolean {
    return this.inherits || this.names.has(name);
  }

  /** Whether `name` will mean `qualified`, once the file has the statement that imports it. */
  allowsImport(name: string, qualified: string, statement: string): boolean {
    if (!this.names.has(name)) return true;
    const isOther = (each: string): boolean => each.endsWith(`.${name}`) && each !== qualified;
    return this.hasImport(statement) && !this.declared.has(name) && !this.imported.some(isOther);
  }
}

function codeOnly(text: string, language: CodeLanguage): string {
  const syntax = stringSyntaxOf(language)!;
  const next = new RegExp(`(${syntax.comment})|${syntax.opener}`, 'g');
  let [code, from] = ['', 0];
  for (let found; (found = next.exec(text));) {
    const end = found[1] === undefined ? readLiteral(text, found.index, found[0], syntax)?.end : next.lastIndex;
    if (end === undefined) continue;
    code += `${text.slice(from, found.index)} `;
    from = next.lastIndex = end;
  }
  return code + text.slice(from);
}
