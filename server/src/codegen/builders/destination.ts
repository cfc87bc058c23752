// The names in the file that a snippet goes into. It errs towards too many: a name avoided needlessly does no harm.
import { type CodeLanguage, type ConvertOptions, importsOf } from '../../protocol';
import { capitalised } from '../../languages/names';
import { readLiteral } from '../../protocol/string-literals';
import { stringSyntaxOf } from '../../protocol/string-syntax';
import { endsInClosure } from './syntax/groovy-closures';

/** After a single dot stands a member of something else. */
const NAME = /(?<![\w$]|[^.]\.)[A-Za-z_$][\w$]*/g;
const IMPORTED = /\bimport\s+(?:static\s+)?([\w.]*\.\w+)[ \t]*(?=;|$)/gm;
const DECLARED = /\b(?:class|const|def|enum|function|interface|let|record|trait|var)\s+(\w+)/g;
/** Counts even in what seems a string or a comment, since a slashy string or JSX text can seem to open one. */
const DECLARING_LINE = /^[ \t]*(?:[\w<>[\],.?]+[ \t]+){1,8}([\w$]+)[ \t]*[=(:;]/gm;
/** Groovy lets a method have any name. */
const QUOTED_METHOD = /\b(?:def|void|static|private|[A-Z]\w*)[ \t]+["']([^"'\s]+)["'][ \t]*\(/g;
/** What gives Groovy code methods that its file does not show. */
const INHERITS =
  /\b(?:extends|implements|invokeMethod|methodMissing|propertyMissing|BaseScript|Delegate|Mixin)\b|\bimport\s+static\s+[\w.]+\*/;
const HOSTED_SCRIPT = /\.gradle$|(?:^|[/.])jenkinsfile[^/]*$/i;
const ACCESSOR = /^(?:get|is|set)(?=[A-Z])/;

export class Destination {
  readonly names: ReadonlySet<string>;
  private readonly imported: string[];
  private readonly declared: Set<string>;
  private readonly hasUnseenMethods: boolean;
  private readonly hasImport: (statement: string) => boolean;

  constructor(language: CodeLanguage, place: ConvertOptions['destination'] = { text: '' }) {
    const { text, offset = 0, fileName = '' } = place;
    const code = codeOnly(text, language);
    this.imported = captured(code, IMPORTED);
    this.declared = new Set(captured(code, DECLARED));
    this.names = new Set([
      ...(code.match(NAME) ?? []),
      ...this.imported.map((qualified) => qualified.slice(qualified.lastIndexOf('.') + 1)),
      ...captured(text, DECLARING_LINE),
      ...captured(text, QUOTED_METHOD),
    ]);
    // The delegate of a closure around the code is asked before the code's own builder.
    this.hasUnseenMethods =
      language === 'groovy' &&
      (INHERITS.test(code) || HOSTED_SCRIPT.test(fileName) || endsInClosure(code.slice(0, offset)));
    this.hasImport = importsOf(language, text);
  }

  /** Whether a Groovy file might answer a call of this name that is meant for a builder. A property brings accessors. */
  mayTakeCall(name: string): boolean {
    const property = name.replace(ACCESSOR, '');
    const asField = property.replace(/^./, (first) => first.toLowerCase());
    const fields = property === name ? [] : [property, asField];
    return this.hasUnseenMethods || [name, ...fields].some((each) => this.names.has(each));
  }

  /** The same for reading a property, which a getter answers too. */
  mayTakeRead(name: string): boolean {
    return [name, `get${capitalised(name)}`, `is${capitalised(name)}`].some((each) => this.mayTakeCall(each));
  }

  /** Whether `name` will mean `qualified`, once the file has the statement that imports it. */
  allowsImport(name: string, qualified: string, statement: string): boolean {
    if (!this.names.has(name)) return true;
    const isOther = (each: string): boolean => each.endsWith(`.${name}`) && each !== qualified;
    return this.hasImport(statement) && !this.declared.has(name) && !this.imported.some(isOther);
  }
}

function captured(text: string, pattern: RegExp): string[] {
  return Array.from(text.matchAll(pattern), ([, first]) => first);
}

/** Comments and strings become spaces, so that offsets stay. */
function codeOnly(text: string, language: CodeLanguage): string {
  const syntax = stringSyntaxOf(language)!;
  const next = new RegExp(`(${syntax.comment})|${syntax.opener}`, 'g');
  let code = '';
  for (let found = next.exec(text); found; found = next.exec(text)) {
    const isComment = found[1] !== undefined;
    const end = isComment ? next.lastIndex : readLiteral(text, found.index, found[0], syntax)?.end;
    if (end === undefined) continue;
    code += text.slice(code.length, found.index) + ' '.repeat(end - found.index);
    next.lastIndex = end;
  }
  return code + text.slice(code.length);
}
