import type { Feature } from '../feature';
import { deriveFeature } from './derive';
import { exportFeature } from './export';
import { queryFilesFeature } from './query-files';
import { sheetFeature } from './sheets';

export const workbenchFeatures: Feature[] = [queryFilesFeature, exportFeature, deriveFeature, sheetFeature];
