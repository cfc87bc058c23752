import { formatCount } from '../../shared/counts';
import { GroovyError, SIZE_LIMITS } from './errors';
import { isPathResult, toText, type Value } from './values/value';

const MAX_LINES = 2_000_000;

/** What a script prints. A line that is just one node stays that node, and so keeps its place in the document. */
export class Printout {
  private readonly ended: Value[] = [];
  private open = '';
  private characters = 0;

  get lines(): Value[] {
    return this.open === '' ? this.ended : [...this.ended, this.open.replace(/\n$/, '')];
  }

  print(value: Value, endsLine: boolean): void {
    const isOneNode = endsLine && this.open === '' && isPathResult(value) && value.length === 1;
    const text = isOneNode ? '' : toText(value);
    this.characters += text.length;
    if (this.characters > SIZE_LIMITS.characters) throw tooMuch(SIZE_LIMITS.characters, 'characters');
    this.open += text;
    if (!endsLine) return;
    if (this.ended.push(isOneNode ? value : this.open) > MAX_LINES) throw tooMuch(MAX_LINES, 'lines');
    this.open = '';
  }
}

function tooMuch(limit: number, unit: string): GroovyError {
  return new GroovyError(`The query prints more than the limit of ${formatCount(limit)} ${unit}.`);
}
