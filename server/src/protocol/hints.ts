/** How the hint starts that a name without a prefix matched in a default namespace. It is advice, not a fault. */
export const DEFAULT_NAMESPACE_HINT = 'Other XPath tools need a prefix for the default namespace';

export function isDefaultNamespaceHint(hint: string): boolean {
  return hint.startsWith(DEFAULT_NAMESPACE_HINT);
}

/** The hint that names a document's first fault. In a log, that is only the log's own text. */
export function isDamageHint(hint: string): boolean {
  return hint.startsWith('The XML is not well-formed');
}
