import type * as vscode from 'vscode';
import type { XenClient } from '../server/xen-client';

export const registerWorkbench: (context: vscode.ExtensionContext, client: XenClient) => void = () => {};
