/** Why a part of an expression matched nothing. */
export interface Finding {
  hint: string;
  /** The whole expression, corrected. */
  correction?: string;
  /** Less likely corrections. */
  alternatives?: string[];
}
