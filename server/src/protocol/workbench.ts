export type WorkbenchRequests = Record<never, never>;
