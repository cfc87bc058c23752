// What well-known vocabularies say about the white space in their elements.
import { words } from '../languages/names';

export interface Vocabulary {
  namespace?: RegExp;
  /** A document without namespaces uses the vocabulary if its DOCTYPE has this public identifier. */
  publicId?: RegExp;
  /** It also does if its root has one of these names. */
  roots: Set<string>;
  /** Where data has such roots too, as with `book` and `task`, one of these elements must occur as well. */
  marks: Set<string>;
  /** These hold running text, even where all of it lies in their children. */
  running: Set<string>;
  /** Every space in these counts, at any depth. */
  preformatted: Set<string>;
  /** Lists, tables and the like, which hold no text even in the midst of it or round phrases. */
  structure: Set<string>;
  /** These are running text wherever they stand. */
  inline: Set<string>;
}

type Signs = Pick<Vocabulary, 'namespace' | 'publicId'>;
type Lists = { [List in Exclude<keyof Vocabulary, keyof Signs>]?: string };

function vocabulary({ namespace, publicId, ...lists }: Signs & Lists): Vocabulary {
  const set = (list: keyof Lists): Set<string> => new Set(lists[list] ? words(lists[list]) : []);
  return {
    namespace,
    publicId,
    roots: set('roots'),
    marks: set('marks'),
    running: set('running'),
    preformatted: set('preformatted'),
    structure: set('structure'),
    inline: set('inline'),
  };
}

const HTML_PHRASES = `a abbr acronym b bdi bdo big button cite code data del dfn em font i ins kbd label mark output q rb
  rp rt ruby s samp small span strike strong sub sup time tt u var`;
const DOCBOOK_PHRASES = `phrase emphasis ulink olink quote literal code command option filename replaceable userinput
  computeroutput prompt subscript superscript citetitle acronym abbrev application envar firstterm foreignphrase
  guibutton guilabel guimenu guimenuitem keycap systemitem trademark`;
const CALS_TABLE = 'table tgroup thead tbody tfoot row';

export const HTML = vocabulary({
  namespace: /^http:\/\/www\.w3\.org\/1999\/xhtml$/,
  publicId: /DTD X?HTML/,
  roots: 'html HTML',
  running: `${HTML_PHRASES} p h1 h2 h3 h4 h5 h6 caption dt legend option summary title`,
  preformatted: 'pre textarea script style listing xmp plaintext',
  structure: 'ul ol dl menu table colgroup thead tbody tfoot tr select optgroup',
  inline: `${HTML_PHRASES} audio br canvas embed iframe img input math meter object picture progress select svg textarea
    video wbr`,
});

/** HTML is also embedded in other documents without its namespace. Data seldom has these names round HTML's phrases. */
export const TELLTALE_HTML = new Set(
  words('p pre h1 h2 h3 h4 h5 h6 li dt dd td th div span em strong blockquote body caption figcaption'),
);

/** Of HTML's phrases, those that a message's `body` may well hold as data. */
export const ALSO_DATA = new Set(words('data input meter object output progress time'));

/** These show nothing, so the words on either side of one still meet. */
export const UNSEEN_HTML = new Set(words('script style template'));

export const VOCABULARIES = [
  HTML,
  vocabulary({
    namespace: /^http:\/\/www\.w3\.org\/2000\/svg$/,
    roots: 'svg',
    running: 'text tspan textPath tref altGlyph title desc flowPara flowDiv flowSpan flowLine textArea',
  }),
  vocabulary({
    namespace: /^urn:oasis:names:tc:xliff:document:|^urn:oasis:names:tc:xliff:[a-z]+:2/,
    roots: 'xliff tmx',
    preformatted: 'source target seg-source seg g mrk pc sub bpt ept ph it data',
    // Android's strings borrow it for their placeholders.
    inline: 'g',
  }),
  vocabulary({
    namespace: /^urn:oasis:names:tc:opendocument:xmlns:text:/,
    running: 'p h span a meta meta-field ruby ruby-base ruby-text',
    structure: 'list list-item note note-body',
  }),
  vocabulary({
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
  }),
  // DITA has no namespace.
  vocabulary({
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
  }),
  vocabulary({
    namespace: /^http:\/\/www\.tei-c\.org\/ns\/1\.0$/,
    roots: 'TEI TEI.2 teiCorpus',
    running: `p ab l head s w c m pc phr cl seg hi emph q quote said u label item cell note title name persName placeName
      orgName rs date ref foreign term gloss add del sic corr orig reg abbr expan supplied unclear lem rdg line speaker
      stage trailer byline dateline salute signed`,
    preformatted: 'eg code',
    structure: 'list table row lg',
    inline: 'w c pc hi emph',
  }),
  // Mallard, the format of GNOME's help.
  vocabulary({
    namespace: /^http:\/\/projectmallard\.org\/1\.0\/$/,
    running: 'p title subtitle desc',
    preformatted: 'code screen',
  }),
  vocabulary({
    namespace: /^http:\/\/www\.w3\.org\/1999\/XSL\/Format$/,
    structure: 'table table-body table-row list-block list-item',
    inline: 'inline basic-link character leader page-number page-number-citation',
  }),
  // XSLT drops blank text, also round the phrases that it writes.
  vocabulary({
    namespace: /^http:\/\/www\.w3\.org\/1999\/XSL\/Transform$/,
    structure: 'template if choose when otherwise for-each variable param with-param element copy',
  }),
  // Android's strings.
  vocabulary({ roots: 'resources', preformatted: 'string', inline: 'b i u font annotation g' }),
];
