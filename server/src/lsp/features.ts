import { convertFeature } from './convert';
import { diagnosticsFeature } from './diagnostics';
import { editFeature } from './edit';
import type { Feature } from './feature';
import { pathFeature } from './paths';
import { queryFeature } from './query';
import { workbenchFeatures } from './workbench';

export const FEATURES: Feature[] = [
  queryFeature,
  pathFeature,
  diagnosticsFeature,
  convertFeature,
  editFeature,
  ...workbenchFeatures,
];
