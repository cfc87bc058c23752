import { formatCount } from '../protocol';
import { XenError } from './xen-error';

const MB = 1024 * 1024;

export const LIMITS = {
  fileBytes: 256 * MB,
  elementDepth: 10_000,
  /** Entities may add this much text, or `entityGrowth` times the document if that is more. */
  entityCharacters: 10 * MB,
  entityGrowth: 10,
  entityDepth: 200,
  expressionLength: 100_000,
  expressionDepth: 200,
  convertCharacters: 5 * MB,
} as const;

export function checkDepth(elements: number): void {
  if (elements <= LIMITS.elementDepth) return;
  throw new XenError(`Elements are nested deeper than the limit of ${formatCount(LIMITS.elementDepth)}.`);
}

export function formatMegabytes(bytes: number): string {
  return `${formatCount(Math.round(bytes / MB))} MB`;
}
