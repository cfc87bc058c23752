// A dialect corrects one mistake at a time. Here each correction is run and corrected in turn, so that the one that is
// offered fixes the whole expression.
import type { Answer } from './engine';
import { looksEmpty } from './xpath';

/** For all the corrections of one query together. The time is checked between runs. */
const LIMITS = { runs: 100, milliseconds: 2000 };

export type TriedAnswer = Answer & { error?: unknown };

export interface WholeCorrection {
  expression: string;
  /** How many single corrections it is made of. */
  steps: number;
  /** It is valid, but its matches run out, and nothing corrects that. */
  findsNothing: boolean;
}

/** Leaves out those that end in an error, or that find nothing where the query found nothing. */
export function wholeCorrections(
  expression: string,
  result: TriedAnswer,
  run: (expression: string) => TriedAnswer,
): WholeCorrection[] {
  const deadline = Date.now() + LIMITS.milliseconds;
  // Several corrections often lead to the same expression, and some lead back to an earlier one.
  const followed = new Map<string, WholeCorrection | undefined>([[expression, undefined]]);

  const isOverBudget = (): boolean => followed.size > LIMITS.runs || Date.now() > deadline;

  const follow = (candidate: string): WholeCorrection | undefined => {
    if (followed.has(candidate) || isOverBudget()) return followed.get(candidate);
    followed.set(candidate, undefined);
    const tried = run(candidate);
    let best: WholeCorrection | undefined;
    for (const correction of tried.corrections) {
      const next = follow(correction);
      if (next && (!best || !next.findsNothing)) best = { ...next, steps: next.steps + 1 };
      if (best && !best.findsNothing) break;
    }
    const isUnfinished = tried.corrections.length > 0 && isOverBudget();
    if (!tried.error && !isUnfinished) best ??= { expression: candidate, steps: 1, findsNothing: findsNothing(tried) };
    followed.set(candidate, best);
    return best;
  };

  const all = result.corrections.flatMap((correction) => follow(correction) ?? []);
  const finding = all.filter((each) => !each.findsNothing);
  // Fixing an error or a misleading answer is useful even if this document has no match.
  return finding.length === 0 && (result.error || !findsNothing(result)) ? all : finding;
}

/** A count that is truly 0 is an answer. */
function findsNothing({ matches, hasRunOut }: TriedAnswer): boolean {
  return matches.length === 0 || (matches.length === 1 && looksEmpty(matches) && hasRunOut === true);
}
