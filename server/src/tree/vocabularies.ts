// What well-known vocabularies say about the white space in their elements.
import { words } from '../languages/names';

export interface Vocabulary {
  namespace?: RegExp;
  /** A document without namespaces uses the vocabulary if its root has one of these names. */
  roots: Set<string>;
  /** These hold running text, even where all of it lies in their children. */
  running: Set<string>;
  /** Every space in these counts, at any depth. */
  preformatted: Set<string>;
  /** Lists and tables, which hold no text even in the midst of it. */
  structure: Set<string>;
  /** These are running text wherever they stand. */
  inline: Set<string>;
}

type Lists = { [List in Exclude<keyof Vocabulary, 'namespace'>]?: string };

function vocabulary(namespace: RegExp | undefined, lists: Lists): Vocabulary {
  const set = (list: keyof Lists): Set<string> => new Set(words(lists[list] ?? ''));
  const [roots, running, preformatted] = [set('roots'), set('running'), set('preformatted')];
  return { namespace, roots, running, preformatted, structure: set('structure'), inline: set('inline') };
}

const HTML_PHRASES = `a abbr acronym b bdi bdo big button cite code data del dfn em font i ins kbd label mark output q rb
  rp rt ruby s samp small span strike strong sub sup time tt u var`;
const CALS_TABLE = 'table tgroup thead tbody tfoot row';

export const HTML = vocabulary(/^http:\/\/www\.w3\.org\/1999\/xhtml$/, {
  roots: 'html',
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

export const VOCABULARIES = [
  HTML,
  vocabulary(/^http:\/\/www\.w3\.org\/2000\/svg$/, {
    roots: 'svg',
    running: 'text tspan textPath tref altGlyph title desc flowPara flowDiv flowSpan flowLine textArea',
  }),
  vocabulary(/^urn:oasis:names:tc:xliff:document:|^urn:oasis:names:tc:xliff:[a-z]+:2/, {
    roots: 'xliff tmx',
    preformatted: 'source target seg-source seg g mrk pc sub bpt ept ph it data',
  }),
  vocabulary(/^urn:oasis:names:tc:opendocument:xmlns:text:/, {
    running: 'p h span a meta meta-field ruby ruby-base ruby-text',
    structure: 'list list-item note note-body',
  }),
  vocabulary(/^http:\/\/docbook\.org\/ns\/docbook$/, {
    roots: `set book part article chapter appendix preface section sect1 sect2 sect3 simplesect refentry refsect1
      reference glossary bibliography para simpara programlisting screen literallayout`,
    running: `para simpara title subtitle titleabbrev term glossterm bridgehead member seg refpurpose refname entry phrase
      emphasis link ulink olink quote literal code command option filename replaceable userinput computeroutput
      subscript superscript attribution citetitle primary secondary tertiary funcdef paramdef arg`,
    preformatted: 'programlisting screen literallayout synopsis address funcsynopsisinfo classsynopsisinfo',
    structure: `${CALS_TABLE} informaltable itemizedlist orderedlist variablelist simplelist procedure footnote note`,
  }),
  // DITA has no namespace.
  vocabulary(undefined, {
    roots: 'dita topic concept task reference troubleshooting glossentry glossgroup map bookmap',
    running: `p title navtitle linktext shortdesc ph b i u tt sub sup q term keyword xref cite codeph cmd uicontrol
      filepath userinput systemoutput dt sli stentry glossterm`,
    preformatted: 'pre codeblock lines msgblock screen',
    structure: `${CALS_TABLE} ul ol sl dl simpletable steps substeps`,
    inline: `ph b i u tt sub sup q term keyword xref cite codeph uicontrol menucascade filepath userinput systemoutput
      varname cmdname apiname parmname option wintitle tm abbreviated-form`,
  }),
  vocabulary(/^http:\/\/www\.tei-c\.org\/ns\/1\.0$/, {
    roots: 'TEI TEI.2 teiCorpus',
    running: `p ab l head s w c m pc phr cl seg hi emph q quote said u label item cell note title name persName placeName
      orgName rs date ref foreign term gloss add del sic corr orig reg abbr expan supplied unclear lem rdg line speaker
      stage trailer byline dateline salute signed`,
    preformatted: 'eg code',
    structure: 'list table row lg',
  }),
  // Android's strings.
  vocabulary(undefined, { roots: 'resources', preformatted: 'string', inline: 'b i u font annotation g' }),
];
