import * as vscode from 'vscode';
import type { ConvertOptions, ConvertResult, ConvertSource, TargetInfo } from '../../../server/src/protocol';
import type { XenClient } from '../server/xen-client';
import { plainText } from '../common/commands';
import type { Suggestions } from './suggestions';

const MOST_WARNINGS_SHOWN = 3;

/** What the user has chosen. */
export interface Choice {
  target: TargetInfo;
  loops: boolean;
  /** Undefined for a snippet. */
  as?: ConvertOptions['as'];
}

export function setting(name: 'loops' | 'tabStops', { uri }: vscode.TextDocument): boolean {
  return vscode.workspace.getConfiguration('xen.convert', uri).get(name, false);
}

export class Converter {
  constructor(
    readonly client: XenClient,
    private readonly suggestions: Suggestions,
  ) {}

  /** Throws if the XML is refused. */
  async generate(
    source: ConvertSource,
    { target, ...choice }: Choice,
    options: Partial<ConvertOptions> = {},
    token?: vscode.CancellationToken,
  ): Promise<ConvertResult> {
    return this.client.requestOrThrow('xen/convert', { ...source, ...choice, target: target.id, ...options }, token);
  }

  /** Call once the user has the code. */
  async delivered(target: TargetInfo, { warnings }: { warnings: string[] }): Promise<void> {
    if (warnings.length > 0) void showFirstWarnings(warnings);
    await this.suggestions.remember(target);
  }
}

async function showFirstWarnings(warnings: string[]): Promise<void> {
  const shown = plainText(warnings.slice(0, MOST_WARNINGS_SHOWN).join(' '));
  const buttons = warnings.length > MOST_WARNINGS_SHOWN ? [`Show All ${warnings.length} Warnings`] : [];
  if (!(await vscode.window.showWarningMessage(shown, ...buttons))) return;
  await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ content: warnings.join('\n') }));
}
