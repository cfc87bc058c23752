// These stand apart from the descriptors, so that a query can write GPath without loading those.
import { words } from './names';

export const JAVA_KEYWORDS = words(`
  abstract assert boolean break byte case catch char class const continue default do double else enum extends false
  final finally float for goto if implements import instanceof int interface long native new null package private
  protected public return short static strictfp super switch synchronized this throw throws transient true try var void
  volatile while yield`);

export const GROOVY_KEYWORDS = [...JAVA_KEYWORDS, ...words('as def in threadsafe trait')];
