import { trimSpace } from '../characters';
import type { Span } from '../node';
import type { XmlDeclaration } from '../xml-declaration';
import { Entities, type EntityDefinition } from './entities';

export interface Doctype extends Span {
  name: string;
  publicId?: string;
  systemId?: string;
  /** Between the brackets. */
  internalSubset?: Span;
}

export interface AttributeDefinition {
  /** `CDATA`, `ID`, `NMTOKENS` and so on; `(` starts an enumeration. */
  type: string;
  defaultValue?: string;
}

/** What the prolog says about the rest of the document. Nothing outside the document is ever read. */
export class Dtd {
  doctype: Doctype | undefined;
  standalone = false;
  readonly entities: Entities;
  readonly parameterEntities = new Map<string, EntityDefinition>();
  /** By the written names of the element and the attribute. */
  readonly attributeLists = new Map<string, Map<string, AttributeDefinition>>();
  /** Only those that change a value, so that most DTDs cost nothing at a tag. */
  readonly effectiveLists = new Map<string, Map<string, AttributeDefinition>>();
  /** The elements that are declared to hold text. */
  readonly mixedElements = new Set<string>();

  constructor(documentLength: number) {
    this.entities = new Entities(documentLength);
  }

  declare({ version, standalone }: XmlDeclaration): void {
    this.standalone = standalone === 'yes';
    this.entities.allowsControls = version === '1.1';
  }

  /** The first definition of an attribute binds. */
  defineAttribute(element: string, attribute: string, definition: AttributeDefinition): void {
    const list = this.attributeLists.get(element) ?? new Map<string, AttributeDefinition>();
    if (list.has(attribute)) return;
    this.attributeLists.set(element, list.set(attribute, definition));
    if (definition.type !== 'CDATA' || definition.defaultValue !== undefined) this.effectiveLists.set(element, list);
  }

  attribute(element: string, attribute: string): AttributeDefinition | undefined {
    return this.attributeLists.get(element)?.get(attribute);
  }

  /** The value in `name="value"`, also when a quote is missing. Its line ends must be normalised. */
  attributeValue(written: string, type?: string): string {
    const value = trimSpace(written.slice(written.indexOf('=') + 1));
    const isQuoted = value[0] === '"' || value[0] === "'";
    const inner = isQuoted ? value.slice(1, value.endsWith(value[0]) ? -1 : undefined) : value;
    return normaliseForType(this.entities.decodeAttribute(inner), type);
  }
}

/** Every type but CDATA loses its outer spaces and has runs of spaces collapsed. */
export function normaliseForType(value: string, type = 'CDATA'): string {
  return type === 'CDATA' ? value : value.split(' ').filter(Boolean).join(' ');
}
