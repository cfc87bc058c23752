import { basename } from 'node:path';
import { type Connection, Emitter, type TextDocumentContentChangeEvent } from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import { DiskCache } from '../files/disk-cache';
import { identityOf } from '../files/read';
import { type DocumentParams, type Question, type Range, SHEET_LANGUAGE } from '../protocol';
import { isDtdPart } from '../shared/file-names';
import { XenError } from '../tree/errors';
import { parseHtml } from '../tree/html/parse';
import { hasXhtmlExtension, HEAD_LENGTH, mayBeHtml } from '../tree/html/signs';
import { parse } from '../tree/parse';
import { TreeEditor } from '../tree/reparse';
import type { Tree } from '../tree/tree';
import { isWorthLoadingInBackground, loadInBackground } from '../workers/background-load';
import { NO_DOCUMENT } from '../workers/job';
import { requireStrings } from './params';

/** As editors name them. `nxml` is Emacs's. */
const XML_LANGUAGES = ['xml', 'nxml', 'xsl', 'xslt', 'xsd', 'svg'];

export type Wanted = DocumentParams & Pick<Question, 'together'>;

export interface XmlDocument {
  readonly uri: string;
  readonly tree: Tree;
}

/** A document that the client has open, in any language. Its tree is brought up to date when it is asked for. */
export class OpenDocument implements XmlDocument {
  /** In lower case, to compare with other spellings of the path. */
  readonly fileName: string | undefined;
  /** By `performance.now`. Unlike the version, it does not repeat when the document is opened again. */
  changedAt = performance.now();
  private editor: TreeEditor;
  /** It is dropped at each change. */
  private parsedAsHtml: Tree | undefined;

  constructor(
    readonly uri: string,
    readonly languageId: string,
    public version: number,
    text: string,
    /** The client wants it read as HTML even if it is well-formed XML. */
    readonly isHtml = false,
  ) {
    const path = pathOf(uri);
    this.fileName = path && nameOf(path);
    this.editor = TreeEditor.ofText(text);
  }

  /** The tree that answers queries. */
  get tree(): Tree {
    const head = this.editor.source.slice(0, HEAD_LENGTH);
    const readsAsHtml = this.isHtml || (mayBeHtml(head, this.fileName ?? this.uri) && !this.xmlTree.wellFormed);
    return readsAsHtml ? this.htmlTree : this.xmlTree;
  }

  get xmlTree(): Tree {
    return this.editor.tree;
  }

  get htmlTree(): Tree {
    return (this.parsedAsHtml ??= parseHtml(this.text));
  }

  get isSheet(): boolean {
    return this.languageId === SHEET_LANGUAGE || /\.xenq$/i.test(this.uri);
  }

  /** False for the parts of a DTD too, which editors also call XML. */
  get isXml(): boolean {
    return !this.isSheet && !isDtdPart(this.uri);
  }

  /** The editor takes it for XML too. An HTML page or a log may be queried, but it is not to be blamed for its faults. */
  get claimsToBeXml(): boolean {
    return this.isXml && (XML_LANGUAGES.includes(this.languageId) || this.startsAsXml);
  }

  get startsAsXml(): boolean {
    return this.editor.source.slice(0, '<?xml '.length) === '<?xml ';
  }

  /** Unlike `tree`, this does not parse. */
  get text(): string {
    return this.editor.source.toString();
  }

  textIn({ start, end }: Range): string {
    const { source, lines } = this.editor;
    return source.slice(lines.offsetAt(start), lines.offsetAt(end));
  }

  update(changes: TextDocumentContentChangeEvent[], version: number): void {
    for (const change of changes) {
      if ('range' in change && change.range) {
        const { start, end } = this.editor.lines.spanOf(change.range);
        this.editor.replace(start, end, change.text);
      } else {
        this.editor = TreeEditor.ofText(change.text);
      }
    }
    this.version = version;
    this.parsedAsHtml = undefined;
    this.changedAt = performance.now();
  }
}

/** The open documents, and the files on disk that are not open. */
export class Documents {
  private readonly opened = new Map<string, OpenDocument>();
  private readonly disk = new DiskCache();
  private readonly changed = new Emitter<OpenDocument>();
  private readonly closed = new Emitter<OpenDocument>();
  /** Also fires when a document is opened. */
  readonly onDidChange = this.changed.event;
  readonly onDidClose = this.closed.event;

  /** Set from the client's initialization options. */
  readsHtmlLanguage = false;

  constructor(connection: Connection) {
    connection.onDidOpenTextDocument(({ textDocument: { uri, languageId, version, text } }) => {
      const isHtml = this.readsHtmlLanguage && languageId === 'html' && !hasXhtmlExtension(URI.parse(uri).path);
      const document = new OpenDocument(uri, languageId, version, text, isHtml);
      this.opened.set(keyOf(uri), document);
      this.disk.forget(keyOf(uri));
      this.changed.fire(document);
    });
    connection.onDidChangeTextDocument(({ textDocument: { uri, version }, contentChanges }) => {
      const document = this.opened.get(keyOf(uri));
      if (!document) return;
      document.update(contentChanges, version);
      this.changed.fire(document);
    });
    connection.onDidCloseTextDocument(({ textDocument: { uri } }) => {
      const document = this.opened.get(keyOf(uri));
      this.opened.delete(keyOf(uri));
      if (document) this.closed.fire(document);
    });
  }

  /** Also finds a file that is open under another spelling of its path, or through a linked folder. */
  open(uri: string): OpenDocument | undefined {
    const exact = this.opened.get(keyOf(uri));
    const path = exact ? undefined : pathOf(uri);
    if (!path) return exact;
    const name = nameOf(path);
    return this.allOpen().find((each) => each.fileName === name && identityOf(pathOf(each.uri)!) === identityOf(path));
  }

  /** Null for what is not open. */
  versionOf(uri: string): number | null {
    return this.open(uri)?.version ?? null;
  }

  allOpen(): OpenDocument[] {
    return [...this.opened.values()];
  }

  /** The open document, or else the file. Throws a XenError that says why there is neither. */
  get(wanted: Wanted): XmlDocument {
    requireStrings(wanted, 'uri');
    const { uri, html, together } = wanted;
    if (together) return noDocument(uri);
    const open = this.open(uri);
    if (open) return html ? { uri: open.uri, tree: open.htmlTree } : open;
    const path = pathOf(uri);
    if (!path) throw new XenError(`The document ${uri} is not open.`);
    return { uri, tree: this.disk.treeOf({ key: keyOf(uri), path, html }) };
  }

  /** Loads a large file that is not open while other requests go on, so that `get` has it at once. */
  prepare({ uri, html, together }: Wanted): Promise<void> | undefined {
    const path = together || this.open(uri) ? undefined : pathOf(uri);
    if (!path || !isWorthLoadingInBackground(path)) return undefined;
    return this.disk.prepare({ key: keyOf(uri), path, html }, () => loadInBackground(path, { fileName: path, html }));
  }
}

/** For a task that needs no document. The URI chooses the settings. */
export function noDocument(uri = 'untitled:'): XmlDocument {
  return { uri, tree: parse(NO_DOCUMENT.text) };
}

/** Clients differ in how they spell one file: `%3A` or `:`, `C:` or `c:`. */
function keyOf(uri: string): string {
  return /^file:/i.test(uri) ? URI.parse(uri).toString() : uri;
}

/** Undefined for what is not a file on disk. */
export function pathOf(uri: string): string | undefined {
  return /^file:/i.test(uri) ? URI.parse(uri).fsPath : undefined;
}

function nameOf(path: string): string {
  return basename(path).normalize().toLowerCase();
}
