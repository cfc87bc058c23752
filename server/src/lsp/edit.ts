import type { Feature } from './feature';

export const editFeature: Feature = { register() {} };
