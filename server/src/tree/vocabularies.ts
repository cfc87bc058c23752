// What well-known vocabularies say about the white space in their elements.
import { words } from '../languages/names';
import { getOrInsert } from './collections';

/** Each list is of local names, with spaces between them. */
export interface Vocabulary {
  namespace?: RegExp;
  /** A document without namespaces uses the vocabulary if its DOCTYPE has this public identifier. */
  publicId?: RegExp;
  /** It also does if its root has one of these names. */
  roots?: string;
  /** Where data has such roots too, as with `book` and `task`, one of these elements must occur as well. */
  marks?: string;
  /** These hold running text, even where all of it lies in their children. */
  running?: string;
  /** Every space in these counts, at any depth. */
  preformatted?: string;
  /** Lists, tables and the like, which hold no text even in the midst of it or around phrases. */
  structure?: string;
  /** These are running text wherever they stand. */
  inline?: string;
  /** Every visible child of these is inline, whatever its name. */
  phraseParents?: string;
  /** These show nothing, so the words on either side of one still meet. */
  invisible?: RegExp;
}

const sets = new Map<string, Set<string>>();

export function isListed(local: string, list: string | undefined): boolean {
  return list !== undefined && getOrInsert(sets, list, () => new Set(words(list))).has(local);
}

const HTML_PHRASES = `a abbr acronym b bdi bdo big button cite code data del dfn em font i ins kbd label mark output q rb
  rp rt ruby s samp small span strike strong sub sup time tt u var`;
const DOCBOOK_PHRASES = `phrase emphasis ulink olink quote literal code command option filename replaceable userinput
  computeroutput prompt subscript superscript citetitle acronym abbrev application envar firstterm foreignphrase
  guibutton guilabel guimenu guimenuitem keycap systemitem trademark`;
const JATS_PHRASES = `italic bold sub sup sc underline overline strike monospace roman sans-serif named-content
  styled-content inline-formula`;
const CALS_TABLE = 'table tgroup thead tbody tfoot row';

export const HTML: Vocabulary = {
  namespace: /^http:\/\/www\.w3\.org\/1999\/xhtml$/,
  publicId: /DTD X?HTML/,
  roots: 'html HTML',
  running: `${HTML_PHRASES} p h1 h2 h3 h4 h5 h6 caption dt legend option summary title`,
  preformatted: 'pre textarea script style listing xmp plaintext',
  structure: 'ul ol dl menu table colgroup thead tbody tfoot tr select optgroup',
  inline: `${HTML_PHRASES} audio br canvas embed iframe img input math meter object picture progress select svg textarea
    video wbr`,
  invisible: /^(script|style|template)$/,
};

/** HTML is also embedded without its namespace. These names around inline elements are seldom data. */
export const TYPICAL_HTML =
  'p pre h1 h2 h3 h4 h5 h6 li dt dd td th div span em strong blockquote body caption figcaption';

/** The inline elements of HTML whose names are also common in data, as in a message's `body`. */
export const ALSO_DATA = 'data input meter object output progress time';

export const VOCABULARIES: Vocabulary[] = [
  HTML,
  {
    namespace: /^http:\/\/www\.w3\.org\/2000\/svg$/,
    roots: 'svg',
    running: 'text tspan textPath tref altGlyph title desc flowPara flowDiv flowSpan flowLine textArea',
  },
  {
    namespace: /^urn:oasis:names:tc:xliff:document:|^urn:oasis:names:tc:xliff:[a-z]+:2/,
    roots: 'xliff tmx',
    preformatted: 'source target seg-source seg g mrk pc sub bpt ept ph it data',
    // Android's strings borrow it for their placeholders.
    inline: 'g',
  },
  {
    namespace: /^urn:oasis:names:tc:opendocument:xmlns:text:/,
    running: 'p h span a meta meta-field ruby ruby-base ruby-text',
    structure: 'list list-item note note-body',
  },
  {
    namespace: /^http:\/\/docbook\.org\/ns\/docbook$/,
    publicId: /DocBook/,
    roots: `set book part article chapter appendix preface section sect1 sect2 sect3 sect4 sect5 simplesect
      refentry refsection refsect1 refsect2 refsect3 reference glossary bibliography para simpara programlisting screen
      literallayout`,
    marks: `para simpara programlisting screen literallayout funcsynopsis cmdsynopsis refnamediv bookinfo articleinfo
      biblioentry emphasis literal phrase replaceable ulink citetitle subscript superscript userinput`,
    running: `${DOCBOOK_PHRASES} link para simpara title subtitle titleabbrev term glossterm bridgehead member seg
      refpurpose refname entry attribution primary secondary tertiary funcdef paramdef arg`,
    preformatted: 'programlisting screen literallayout synopsis address funcsynopsisinfo classsynopsisinfo',
    structure: `${CALS_TABLE} informaltable itemizedlist orderedlist variablelist simplelist procedure footnote note`,
    inline: `${DOCBOOK_PHRASES} link xref`,
  },
  // DITA has no namespace.
  {
    publicId: /DTD (LIGHTWEIGHT )?DITA/,
    roots: 'dita topic concept task reference troubleshooting glossentry glossgroup map bookmap',
    marks: `body conbody taskbody refbody troublebody glossterm shortdesc topicref topicmeta navtitle booktitle p i ph
      pre codeph codeblock uicontrol xref`,
    running: `p title navtitle linktext shortdesc ph b i u tt sub sup q term keyword xref cite codeph cmd uicontrol
      filepath userinput systemoutput dt sli stentry glossterm`,
    preformatted: 'pre codeblock lines msgblock screen',
    structure: `${CALS_TABLE} ul ol sl dl simpletable steps substeps keywords`,
    inline: `ph b i u tt sub sup q term keyword xref cite codeph uicontrol menucascade filepath userinput systemoutput
      varname cmdname apiname parmname option wintitle tm abbreviated-form`,
  },
  {
    namespace: /^http:\/\/www\.tei-c\.org\/ns\/1\.0$/,
    roots: 'TEI TEI.2 teiCorpus',
    running: `p ab l head s w c m pc phr cl seg hi emph q quote said u label item cell note title name persName placeName
      orgName rs date ref foreign term gloss add del sic corr orig reg abbr expan supplied unclear lem rdg line speaker
      stage trailer byline dateline salute signed`,
    preformatted: 'eg code',
    structure: 'list table row lg',
    inline: 'w c pc hi emph',
  },
  // Mallard, the format of GNOME's help.
  {
    namespace: /^http:\/\/projectmallard\.org\/1\.0\/$/,
    running: 'p title subtitle desc',
    preformatted: 'code screen',
  },
  {
    namespace: /^http:\/\/www\.w3\.org\/1999\/XSL\/Format$/,
    structure: 'table table-body table-row list-block list-item',
    inline: 'inline basic-link character leader page-number page-number-citation',
  },
  // XAML, as WPF, WinUI and Avalonia have it. Space between two runs shows as a space.
  {
    namespace:
      /^http:\/\/schemas\.microsoft\.com\/(winfx\/2006\/xaml\/presentation|client\/2007|netfx\/200[79]\/xaml\/presentation)$|^https:\/\/github\.com\/avaloniaui$/,
    running: 'Paragraph Span Bold Italic Underline Hyperlink TextBlock.Inlines Paragraph.Inlines Span.Inlines',
    structure: 'InlineUIContainer BlockUIContainer Figure Floater',
    inline: 'Run Span Bold Italic Underline Hyperlink LineBreak InlineUIContainer Figure Floater',
    phraseParents: 'TextBlock',
    // An element such as TextBlock.Style sets a property.
    invisible: /\./,
  },
  // JATS, with BITS for books and NISO STS for standards, and PubMed's abstracts.
  {
    namespace: /^https?:\/\/(jats\.nlm\.nih\.gov|www\.ncbi\.nlm\.nih\.gov\/JATS1?|dtd\.nlm\.nih\.gov)(\/|$)/,
    publicId: /\/\/NLM\/\/DTD|\/\/NISO\/\/DTD/,
    roots: 'article pmc-articleset book book-part-wrapper standard PubmedArticleSet PubmedArticle',
    marks: 'front article-meta article-title book-meta book-part-meta std-meta iso-meta sec MedlineCitation',
    running: `${JATS_PHRASES} p title subtitle article-title alt-title trans-title chapter-title book-title journal-title
      source label term kwd td th aff corresp mixed-citation string-name string-date attrib verse-line license-p
      ArticleTitle AbstractText VernacularTitle Keyword`,
    preformatted: 'preformat code tex-math',
    structure: 'list list-item def-list table-wrap table thead tbody tfoot tr fig fn',
    inline: JATS_PHRASES,
  },
  // Timed Text, the format of subtitles.
  { namespace: /^http:\/\/www\.w3\.org\/(ns\/ttml|2006\/(04|10)\/ttaf1)$/, running: 'p span' },
  // Speech synthesis.
  {
    namespace: /^https?:\/\/www\.w3\.org\/2001\/10\/synthesis$/,
    roots: 'speak',
    running: 'p s emphasis prosody say-as sub phoneme token w',
    inline: 'emphasis say-as sub phoneme token w',
  },
  // FictionBook.
  {
    namespace: /^http:\/\/www\.gribuser\.ru\/xml\/fictionbook\//,
    running: 'p v subtitle text-author td th strong emphasis style a strikethrough sub sup code',
  },
  // DAISY's talking books.
  {
    namespace: /^http:\/\/www\.daisy\.org\/z3986\/2005\/dtbook\/$/,
    running: `${HTML_PHRASES} p h1 h2 h3 h4 h5 h6 hd line sent w doctitle docauthor`,
    inline: `${HTML_PHRASES} sent w noteref`,
  },
  // Laws, in Akoma Ntoso and in the United States' markup.
  {
    namespace:
      /^http:\/\/(docs\.oasis-open\.org\/legaldocml|www\.akomantoso\.org|xml\.house\.gov\/schemas\/uslm|schemas\.gpo\.gov\/xml\/uslm)/,
    running: 'p heading subheading num block chapeau b i u span sub sup ref inline term def',
    inline: 'b i u span sub sup inline',
  },
  // The IETF's RFCs.
  {
    roots: 'rfc',
    marks: 'front middle',
    running: 't name dt preamble postamble annotation refcontent em strong tt sub sup bcp14',
    preformatted: 'artwork sourcecode',
    structure: 'list ul ol dl',
    inline: 'em strong tt sub sup bcp14 xref eref spanx',
  },
  // The documentation comments of .NET.
  {
    roots: 'doc',
    marks: 'members',
    running: 'para',
    preformatted: 'code',
    structure: 'list item member',
    inline: 'see paramref typeparamref c',
  },
  // XSLT drops blank text, also around the phrases that it writes.
  {
    namespace: /^http:\/\/www\.w3\.org\/1999\/XSL\/Transform$/,
    structure: 'template if choose when otherwise for-each variable param with-param element copy',
  },
  // Android's strings.
  { roots: 'resources', preformatted: 'string', inline: 'b i u font annotation g' },
];
