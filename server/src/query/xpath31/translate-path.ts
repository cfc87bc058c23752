import { isAnyDepthStep, type Expr, type Path as NativePath, type Step } from '../xpath/ast';
import { bare, mayBePositional, yieldsNodes, yieldsNoNodes } from './analysis';
import { HELPERS, internal } from './functions/in-xpath';
import { nativeNodes, nativePredicate, nativeTest } from './native';
import type { Selection } from './selection';
import type { AxisStep, Expression, Path, Predicate } from './syntax/ast';
import type { Translator } from './translate';

const REVERSE_AXES = ['ancestor', 'ancestor-or-self', 'preceding', 'preceding-sibling'];

/** The steps so far: the text for some items, and what is still to be selected from them. */
interface Progress {
  origin: string;
  pending: Selection;
  isNodes: boolean;
}

const from = (origin: string, isNodes = true): Progress => ({ origin, pending: [], isNodes });

export function translatePath(translator: Translator, { isAbsolute, steps }: Path): string {
  let progress: Progress = { origin: '.', pending: isAbsolute ? ['document'] : [], isNodes: false };
  for (const [at, step] of steps.entries()) {
    if (step.type === 'step') progress = takeAxisStep(translator, progress, step);
    else if ((yieldsNodes(step) || step.type === 'context') && nativeNodes(step))
      takeNativeStep(progress, nativeNodes(step)!);
    else if (at === 0 && !isAbsolute) progress = from(translator.translate(step), yieldsNodes(step));
    else progress = takeExpressionStep(translator, progress, step);
  }
  return textOf(translator, progress);
}

function textOf(translator: Translator, { origin, pending }: Progress): string {
  if (pending.length === 0) return origin;
  const selection = translator.register(pending);
  return `${internal('select')}(${origin === '.' ? '.' : `array {${origin}}`}, ${selection}${origin === '.' ? '' : ', []'})`;
}

function nodesOf(translator: Translator, progress: Progress): string {
  const text = textOf(translator, progress);
  return progress.isNodes || progress.pending.length > 0 ? text : `${internal('nodes')}(array {${text}})`;
}

/** Adds to the last run of steps, so that a `//` can be fused with the step after it. */
function append({ pending }: Progress, ...steps: Step[]): void {
  const last = pending.at(-1);
  if (Array.isArray(last)) last.push(...steps);
  else pending.push(steps);
}

function lastStep({ pending }: Progress): Step | undefined {
  const last = pending.at(-1);
  return Array.isArray(last) ? last.at(-1) : undefined;
}

/** `//(a | b)` becomes `.//a | .//b`, which does not visit every node. */
function takeNativeStep(progress: Progress, expr: Expr): void {
  const previous = lastStep(progress);
  const paths = expr.type === 'union' ? expr.operands : [expr];
  const isRelative = (path: Expr): path is NativePath => path.type === 'path' && path.from === 'context';
  if (!previous || !isAnyDepthStep(previous) || !paths.every(isRelative)) return void progress.pending.push(expr);
  (progress.pending.at(-1) as Step[]).pop();
  const operands = paths.map((path) => ({ ...path, steps: [previous, ...path.steps] }));
  progress.pending.push({ type: 'union', operands, start: expr.start, end: expr.end });
}

function takeExpressionStep(translator: Translator, progress: Progress, step: Expression): Progress {
  const items = `(${nodesOf(translator, progress)} ! ${translator.translate(step)})`;
  if (yieldsNoNodes(step)) return from(items, false);
  return yieldsNodes(step)
    ? from(`${internal('sorted')}(array {${items}})`)
    : from(`(${HELPERS.stepResult}(${items}))`, false);
}

/** `[a and b]` is `[a][b]` unless positions matter, and then `a` may run natively though `b` cannot. */
function splitConjunction(predicate: Predicate): Predicate[] {
  const condition = bare(predicate.condition);
  const isSplit =
    condition.type === 'operation' && condition.operators[0] === 'and' && !condition.operands.some(mayBePositional);
  return isSplit && !nativePredicate(predicate)
    ? condition.operands.map((part) => ({ ...predicate, condition: part }))
    : [predicate];
}

/** The step with as many of its leading predicates as run natively, and the rest. */
function divide(step: AxisStep, parameters?: Expression[]): { native: Step; rest: Predicate[] } {
  const { axis, start, end } = step;
  const native: Step = { axis, test: nativeTest(step), predicates: [], start, end };
  const predicates = step.predicates.flatMap(splitConjunction);
  for (const predicate of predicates) {
    const converted = nativePredicate(predicate, parameters);
    if (!converted) break;
    native.predicates.push(converted);
  }
  return { native, rest: predicates.slice(native.predicates.length) };
}

function takeAxisStep(translator: Translator, progress: Progress, step: AxisStep): Progress {
  const parameters: Expression[] = [];
  const { native, rest } = divide(step, parameters);
  if (parameters.length === 0 || rest.length > 0) return takePlainStep(translator, progress, step);

  // The parameters' types are known only when the query runs, and only strings can be looked up natively.
  const copy = (): Progress => ({
    ...progress,
    origin: '$xen.origin',
    pending: progress.pending.map((it) => (Array.isArray(it) ? [...it] : it)),
  });
  const names = parameters.map((_, at) => `$xen.value${at}`);
  const bindings = parameters.map((parameter, at) => `, ${names[at]} := data(${translator.translate(parameter)})`);
  const fast = copy();
  append(fast, native);
  const areStrings = names.map((name) => `(${name} instance of xs:string* or ${name} instance of xs:untypedAtomic*)`);
  const values = names.map((name) => `array {${name}}`).join(', ');
  const selected = `${internal('select')}(array {$xen.origin}, ${translator.register(fast.pending)}, [${values}])`;
  const general = translator.withBound(parameters, names, () =>
    textOf(translator, takePlainStep(translator, copy(), step)),
  );
  const head = `let $xen.origin := ${progress.origin}${bindings.join('')}`;
  return from(`(${head} return if (${areStrings.join(' and ')}) then ${selected} else ${general})`);
}

function takePlainStep(translator: Translator, progress: Progress, step: AxisStep): Progress {
  const { native, rest } = divide(step);
  if (!rest.some(({ condition }) => mayBePositional(condition))) {
    append(progress, native);
    return rest.length === 0 ? progress : from(translator.filtered(textOf(translator, progress), rest));
  }
  // Positions count for each origin. After `//`, only the parents of such children are origins worth trying.
  const previous = lastStep(progress);
  if (previous && isAnyDepthStep(previous) && step.axis === 'child') {
    append(progress, { ...native, predicates: [] }, { ...previous, axis: 'parent' });
  }
  const candidates = textOf(translator, { ...from('.'), pending: [[native]] });
  const passing = translator.filtered(REVERSE_AXES.includes(step.axis) ? `reverse(${candidates})` : candidates, rest);
  return from(`${internal('sorted')}(array {${nodesOf(translator, progress)} ! ${passing}})`);
}
