import type { Feature } from '../feature';

export const workbenchFeatures: Feature[] = [];
