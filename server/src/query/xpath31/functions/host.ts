// The functions written in TypeScript, by their signatures. fontoxpath passes attributes only singly or in an array.
import type { Session } from '../session';
import { NODE_FUNCTIONS } from './nodes';
import { SELECTING_FUNCTIONS } from './selecting';
import { VALUE_FUNCTIONS } from './values';

export type HostFunctions = Record<string, (session: Session, ...args: never[]) => unknown>;

export const HOST_FUNCTIONS: HostFunctions = { ...SELECTING_FUNCTIONS, ...NODE_FUNCTIONS, ...VALUE_FUNCTIONS };
