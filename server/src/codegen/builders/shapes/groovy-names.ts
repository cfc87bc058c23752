import { GROOVY_KEYWORDS } from '../../../languages/jvm-keywords';
import { capitalised, isIdentifier, words } from '../../../languages/names';

/** Methods of every object, of a script, of a closure or of a builder, in Groovy 2.4 or 4. They intercept a call. */
const METHODS = new Set(
  words(`
    addShutdownHook andThen andThenSelf any asBoolean asType asWritable call clone collect compose composeSelf createNode
    curry dehydrate doCall dump each eachWithIndex equals escapeAttributeValue escapeElementContent evaluate every
    finalize find findAll findIndexOf findIndexValues findLastIndexOf findResult grep hasProperty hashCode identity
    inject inspect invokeMethod is isCase isEscapeAttributes isExpandEmptyElements isNotCase isOmitEmptyAttributes
    isOmitNullAttributes it iterator leftShift memoize metaClass ncurry newInstance nodeCompleted notify notifyAll pi
    postNodeCompletion print printf println rcurry respondsTo rightShift run sleep split sprintf stream tap
    throwRuntimeException toString trampoline use wait with withTraits`),
);

/** Properties of the same objects, whose getters and setters intercept calls too. */
const PROPERTIES = new Set(
  words(`
    AdditionalFilters At Binding Builder Class ClosureDelegate Current CurrentNode Delegate Directive DoubleQuotes
    MaximumNumberOfParameters MetaClass MetaPropertyValues Mkp Name Owner ParameterTypes Parent Printer Properties
    Property PropertyDelegateFirst PropertyOwnerFirst ResolveStrategy ThisObject`),
);

/** The compiler takes these calls, on any receiver and even in quotes: for constructors, or for Groovy 4's macros. */
const COMPILED_AWAY = new Set(words('super this macro GQ GQL NV NVL SV SVD SVI'));

const TAKEN_READS = new Set(words('args it out unescaped'));
const KEYWORDS = new Set(GROOVY_KEYWORDS);

export function isTakenByGroovy(name: string): boolean {
  return METHODS.has(name) || COMPILED_AWAY.has(name) || (/^[gs]et/.test(name) && PROPERTIES.has(name.slice(3)));
}

/** The call of a name that Groovy takes, from inside the builder's closure. */
export function delegated(name: string): string {
  return COMPILED_AWAY.has(name) ? `delegate."\${'${name}'}"` : `delegate.'${name}'`;
}

export function needsQuotes(name: string): boolean {
  return !isIdentifier(name) || KEYWORDS.has(name);
}

/** Whether reading this name in a builder's closure reaches the builder. A capital might start the name of a class. */
export function isFreeProperty(name: string): boolean {
  const property = capitalised(name);
  return name !== property && !needsQuotes(name) && !PROPERTIES.has(property) && !TAKEN_READS.has(name);
}
