// The names in the file that a snippet goes into. It errs towards too many: a name avoided needlessly does no harm.
import { ancestorsOf, nodeAround } from '../../languages/grammars/grammar';
import type { TargetLanguage } from '../../languages/language';
import { capitalised } from '../../languages/names';
import { codeOnly } from '../../languages/reading/literals';
import type { ConvertOptions } from '../../protocol';
import type { Span } from '../../tree/node';

/** A name after a single dot is a member of something else, so it does not count. */
const NAME = /(?<![\w$]|[^.]\.)[A-Za-z_$][\w$]*/g;
const IMPORTED = /\bimport\s+(?:static\s+)?([\w.]*\.\w+)[ \t]*(?=;|$)/gm;
const DECLARED = /\b(?:class|const|def|enum|function|interface|let|record|trait|var)\s+(\w+)/g;
/** This is searched in strings and comments too, since a slashy string or JSX text can be mistaken for one. */
const DECLARING_LINE = /^[ \t]*(?:[\w<>[\],.?]+[ \t]+){1,8}([\w$]+)[ \t]*[=(:;]/gm;
/** Groovy lets a method have any name. */
const QUOTED_METHOD = /\b(?:def|void|static|private|[A-Z]\w*)[ \t]+["']([^"'\s]+)["'][ \t]*\(/g;
/** Signs that Groovy code has methods that its file does not show. */
const INHERITS =
  /\b(?:extends|implements|invokeMethod|methodMissing|propertyMissing|BaseScript|Delegate|Mixin)\b|\bimport\s+static\s+[\w.]+\*/;
const HOSTED_SCRIPT = /\.gradle$|(?:^|[/.])jenkinsfile[^/]*$/i;
const ACCESSOR = /^(?:get|is|set)(?=[A-Z])/;

export interface Surroundings {
  /** The class that takes helpers. Default: the whole file. */
  scope?: Span;
  isInClass?: boolean;
  isJavaScript?: boolean;
}

export class Destination {
  readonly names: ReadonlySet<string>;
  /** The file, and the class that takes helpers, without comments and strings. */
  readonly code: string;
  readonly classCode: string;
  isInClass: boolean;
  readonly isJavaScript: boolean;
  private readonly imported: string[];
  private readonly declared: Set<string>;
  private readonly hasUnseenMethods: boolean;
  private readonly hasImport: (imported: string) => boolean;

  constructor(language: TargetLanguage, file: ConvertOptions['destination'], surroundings: Surroundings) {
    const { text = '', offset = 0, fileName = '' } = file ?? {};
    const code = codeOnly(text, language.strings);
    this.code = code;
    this.classCode = code.slice(surroundings.scope?.start, surroundings.scope?.end);
    this.isInClass = surroundings.isInClass ?? false;
    this.isJavaScript = surroundings.isJavaScript ?? false;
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
      language.variablesCaptureCalls === true &&
      (INHERITS.test(code) || HOSTED_SCRIPT.test(fileName) || isInClosure(language, text, offset));
    const { statement, missing, write } = language.imports;
    const existing = text.match(statement) ?? [];
    this.hasImport = (imported) => missing(write([imported])[0], existing, { text }) === undefined;
  }

  /** Whether a Groovy file might answer a call of this name that is meant for a builder. A field has accessors. */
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

  /** Whether `name` will mean `qualified`, once the file imports it as `imported` says. */
  allowsImport(name: string, qualified: string, imported: string): boolean {
    if (!this.names.has(name)) return true;
    const isOther = (each: string): boolean => each.endsWith(`.${name}`) && each !== qualified;
    return this.hasImport(imported) && !this.declared.has(name) && !this.imported.some(isOther);
  }
}

function captured(text: string, pattern: RegExp): string[] {
  return Array.from(text.matchAll(pattern), ([, first]) => first);
}

function isInClosure({ grammar }: TargetLanguage, text: string, offset: number): boolean {
  const parse = grammar.parser('');
  const node = typeof parse === 'function' && nodeAround(parse(text), { start: offset, end: offset });
  return node && ancestorsOf(node).some(({ type }) => type === 'closure');
}
