import type * as vscode from 'vscode';
import type { XenClient } from '../server/xen-client';

export const registerEditing: (context: vscode.ExtensionContext, client: XenClient) => void = () => {};
