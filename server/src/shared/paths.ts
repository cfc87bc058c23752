/** The root element's dot and slash paths mean the document to `auto`, so they are not offered for pasting. */
export function isPasteable(path: string | undefined): path is string {
  return path !== undefined && path !== '.' && path !== '/';
}
