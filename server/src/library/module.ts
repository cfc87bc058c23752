// The entry of the ES modules. In Node, the default import of a CommonJS library is all of it, so here too.
export * from './index';
export * as default from './index';
