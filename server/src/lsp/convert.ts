import type { Feature } from './feature';

export const convertFeature: Feature = { register() {} };
