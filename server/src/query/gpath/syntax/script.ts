// Statements, and the script that they make.
import { QueryError, replaceSpan, type Variables } from '../../engine';
import type { Block, Expression, Script } from './ast';
import { IDENTIFIER, Parser } from './parser';
import { mayBeNodes } from './pasted';

const BLOCK_END = /\}|$/y;
const STATEMENT_END = /[;}]|$/y;
/** Text that cannot continue an expression, and so must start a new statement. */
const STATEMENT_START =
  /(?:def|println|print|return)\b|(?:if|for)\s*\(|log\.info\b|\p{L}[\p{L}\d_.*@']*\.each|\p{L}[\p{L}\d_.]*(?:\[[^\]]*\])?\s*(?:[-+]?=(?![=~])|<<|\+\+)/uy;
const ASSIGNMENT = /[-+*/]?=(?![=~])/y;
const FIRST_ASSIGNMENT = /[\p{L}_][\p{L}\p{Nd}_]*\s*=(?![=~])/uy;
/** `print` or `println` without brackets. A bare `print` is left out, since a root element may have that name. */
const PRINT_COMMAND = /print(?:ln)?(?=[ \t]+[^\s(.=;}]|['"])|println(?=[ \t]*(?:[;}\r\n]|$))/y;
/** SoapUI prints to its log. Without an argument, `log.info` is a path. */
const PRINT_ALIAS = /(?:System\.out\.print(?:ln)?|log\.info)(?=[ \t]*[('"]|[ \t]+(?!in\b|as\b)[\p{L}\d])/uy;
/** After `return`, these start a line whose line end was lost. */
const NO_VALUE = /(?:def|if|for|else)(?![\p{L}\p{Nd}_.[])|(?:print(?:ln)?|log\.info)(?=\s+[\p{L}\p{Nd}'"])/uy;
const METHOD_HEAD = /[\p{L}_][\p{L}\p{Nd}_]*\s*\([^()]*\)\s*\{/uy;
const TYPE = /(?:[A-Z]\w*(?:<[\w<>, ]+>)?|int|long|double|boolean)(?=[ \t]+\w+\s*=(?![=~]))/y;
const UNSUPPORTED = /(?:while|switch|try|throw|class)(?=\s*[({]|\s+\p{L})|(?:break|continue)\b(?![.[])/uy;

export function parseGPath(expression: string, variables: Variables = {}): Script {
  return new ScriptParser(expression, Object.keys(variables)).script();
}

export class ScriptParser extends Parser {
  script(): Script {
    const block = this.block(true);
    this.expect(/$/y, 'an operator or the end');
    return { ...block, groovyFixes: this.groovyFixes };
  }

  protected block(isScript = false): Block {
    const outer = this.declared.length;
    const statements: Expression[] = [];
    this.withLayout('lines', () => {
      if (!isScript && this.peek('}')) statements.push(this.nothing());
      else
        do statements.push(this.statement(isScript));
        while (this.goesOn(statements.at(-1)!));
    });
    this.declared.length = outer;
    return { type: 'block', statements: statements.slice(0, -1), result: statements.at(-1)! };
  }

  /** Takes what separates two statements. */
  protected goesOn(previous: Expression): boolean {
    const isSeparated = this.take(/;[;\s]*/y) !== undefined || this.isOnNewLine;
    if (this.peek(BLOCK_END) !== undefined || this.peek(/(?:and|or)\s|[=&|)\]]/y)) return false;
    if (isSeparated) return true;
    const isComplete = previous.type === 'definition' || this.text[this.at - 1] === '}';
    const isJoined = this.peek(isComplete ? /[\p{L}_'"]/uy : STATEMENT_START) !== undefined;
    if (isJoined) this.groovyFixes.push({ start: this.at, end: this.at, text: ';' });
    return isJoined;
  }

  private statement(isInScript = false): Expression {
    const start = this.next;
    if (this.take(/(?:def|var|final(?:\s+def)?)(?=\s+[^\s.])/y)) return this.definition(start);
    if (this.take(/if(?=\s*\()/y)) return this.nested(() => this.condition(start));
    if (this.take(/for(?=\s*\()/y)) return this.nested(() => this.loop(start));
    if (this.take(/return(?![\p{L}\p{Nd}_.[])/uy)) {
      const isBare = this.isAtStatementEnd || this.peek(NO_VALUE) !== undefined;
      return { type: 'return', value: isBare ? this.nothing() : this.statement(), start, end: this.at };
    }
    const command = this.isDeclared(this.peek(IDENTIFIER) ?? '') ? undefined : this.take(PRINT_COMMAND);
    if (command) return this.printCommand(command, start);
    const alias = this.take(PRINT_ALIAS);
    if (alias) {
      const name = alias.endsWith('print') ? 'print' : 'println';
      this.groovyFixes.push({ start, end: this.at, text: name });
      return this.peek('(') ? this.print(name, start) : this.printCommand(name, start);
    }
    if (this.take(/import(?=\s+\p{L})/uy)) this.refuseClass(start);
    this.refuseUnsupported();
    if (this.peek(FIRST_ASSIGNMENT) && !this.isDeclared(this.peek(IDENTIFIER)!))
      return this.definitionWithoutDef(start, isInScript);
    const target = this.expression();
    const operator = this.isAssignable(target) ? this.take(ASSIGNMENT) : undefined;
    if (!operator) return target;
    const value = this.expression();
    return { type: 'assignment', target, operator: operator.slice(0, -1), value, start, end: this.at };
  }

  private get isAtStatementEnd(): boolean {
    return this.isOnNewLine || this.peek(STATEMENT_END) !== undefined;
  }

  private definition(start: number): Expression {
    const method = this.peek(METHOD_HEAD);
    const asClosure = method?.replace(/\s*\(([^()]*)\)\s*\{/, ' = { $1 ->');
    if (method) this.refuse('A query cannot define a method. Define a closure.', method, asClosure);
    const name = this.expect(IDENTIFIER, 'a name');
    const nameEnd = this.at;
    const hasValue = this.peek('=') !== undefined || !this.isAtStatementEnd;
    if (hasValue) this.expect('=');
    const isClosure = hasValue && this.peek('{') !== undefined;
    const declaration = { name, isParameter: false, mayBeNodes: true, isUsed: false };
    if (isClosure) this.declared.push(declaration);
    const value = hasValue ? this.expression() : this.nothing();
    // In Groovy, a closure cannot see the name that it is being given.
    if (declaration.isUsed) this.groovyFixes.push({ start: nameEnd, end: nameEnd, text: `; ${name}` });
    if (!isClosure) this.declared.push({ ...declaration, mayBeNodes: !hasValue || mayBeNodes(value) });
    return { type: 'definition', name, value, start, end: this.at };
  }

  /** With nothing after it, `a = 1` was meant to compare. */
  private definitionWithoutDef(start: number, isInScript: boolean): Expression {
    const definition = this.definition(start);
    if (isInScript && this.peek(/$/y) === undefined) return definition;
    // Groovy would keep the variable beyond its block.
    if (!isInScript && this.goesOn(definition)) {
      const correction = replaceSpan(this.text, { start, end: start }, 'def ');
      throw new QueryError('In a closure or a block, a new variable needs def.', start, definition.end, correction);
    }
    this.at = this.text.indexOf('=', start);
    return this.fail('an operator or the end');
  }

  /** `it = 'a'` and `it.@id = 'a'` were meant to compare. */
  private isAssignable(target: Expression): boolean {
    const head = target.type === 'chain' ? target.head : target;
    const declaration = head.type === 'variable' ? this.declarationOf(head.name) : undefined;
    const last = target.type === 'chain' ? target.links.at(-1)?.type : 'variable';
    if (!declaration || (last !== 'variable' && last !== 'property' && last !== 'subscript')) return false;
    return !declaration.isParameter || last === 'subscript' || !this.peek('=');
  }

  private printCommand(command: string, start: number): Expression {
    const commandEnd = this.at;
    // Groovy would take these for an index or an operator.
    const needsBrackets = this.isAtStatementEnd || this.peek(/[[/+-]/y) !== undefined;
    const value = this.isAtStatementEnd ? undefined : this.expression();
    const end = this.at;
    if (needsBrackets) {
      this.groovyFixes.push({ start: commandEnd, end: commandEnd, text: '(' }, { start: end, end, text: ')' });
    }
    return { type: 'print', endsLine: command === 'println', value, start, end };
  }

  private condition(start: number): Expression {
    this.expect('(');
    const test = this.expressionInBrackets();
    this.close(')');
    const then = this.body();
    const otherwise = this.take(/(?:;\s*)?else\b/y) ? this.body() : undefined;
    return { type: 'if', test, then, otherwise, start, end: this.at };
  }

  private loop(start: number): Expression {
    this.expect(/\(\s*(?:(?:def|var)\s)?/y);
    const name = this.expect(IDENTIFIER, 'a name');
    this.expect(/in\b|:/y, "'in'");
    const members = this.expressionInBrackets();
    this.close(')');
    this.declared.push({ name, isParameter: true, mayBeNodes: true });
    const body = this.body();
    this.declared.pop();
    return { type: 'for', name, members, body, start, end: this.at };
  }

  private body(): Block {
    if (!this.take('{')) return { type: 'block', statements: [], result: this.statement() };
    const block = this.block();
    this.close('}');
    return block;
  }

  private nothing(): Expression {
    return { type: 'literal', value: null, start: this.at, end: this.at };
  }

  private refuseUnsupported(): void {
    const correct = (message: string, firstWord: string, replacement: string): never => {
      const line = this.peek(/.*/y)!;
      this.refuse(message, line, line.replace(firstWord, replacement));
    };
    if (this.peek(/assert\s+[^\s.]/y)) correct('A query has no assert. Print the test.', 'assert', 'println');
    const type = this.peek(TYPE);
    if (type) correct('A variable has no type here. Write def, and convert with text() or toInteger().', type, 'def');
    const word = this.peek(UNSUPPORTED);
    if (word) this.refuse(`A query has no ${word} statement.`, word);
  }
}
