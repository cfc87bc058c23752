// The entry of the ES modules. Its default export is the whole library, as it is for CommonJS in Node.
export * from './index';
export * as default from './index';
