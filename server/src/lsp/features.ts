import { convertFeature } from './convert';
import { deriveFeature } from './derive';
import { diagnosticsFeature } from './diagnostics';
import { editFeature } from './edit';
import { exportFeature } from './export';
import type { Feature } from './feature';
import { filesFeature } from './files';
import { pathFeature } from './paths';
import { queryFeature } from './query';
import { sheetFeature } from './sheets';

export const FEATURES: Feature[] = [
  queryFeature,
  pathFeature,
  diagnosticsFeature,
  convertFeature,
  editFeature,
  filesFeature,
  exportFeature,
  deriveFeature,
  sheetFeature,
];
