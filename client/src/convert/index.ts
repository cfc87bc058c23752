import type * as vscode from 'vscode';
import type { XenClient } from '../server/xen-client';

export const registerConvert: (context: vscode.ExtensionContext, client: XenClient) => void = () => {};
