import { join } from 'node:path';

/** Everyday documents. Each target's code for them is kept as a snapshot, and run by the tests that have real tools. */
export const SAMPLES = [
  { name: 'pom.xml' },
  { name: 'soap.xml', form: 'program' },
  { name: 'icon.svg' },
  { name: 'changelog.xml', loops: true },
  { name: 'dependencies.xml', loops: true },
  { name: 'paragraph.xhtml' },
  { name: 'layout.xml', loops: true },
].map((sample) => ({ ...sample, path: join(import.meta.dirname, 'inputs', sample.name) }));
