import { SaxesParser } from 'saxes';

/**
 * The private members of saxes 6.0.0 that the tokenizer builds on; package.json pins that version. Its public
 * events give no start offsets, and it has no public way to resume after a fault.
 */
export declare class SaxesInternals {
  constructor(options: { fragment: true; position: false });
  protected chunk: string;
  /** The next offset to read, and the offset of the character last read. */
  protected i: number;
  protected prevI: number;
  protected state: State;
  protected entityReturnState: State;
  protected stateTable: (() => void)[];
  protected name: string;
  protected text: string;
  protected forbiddenState: number;
  protected fail(message: string): void;
  protected captureNameChars(): number;
  protected handleTextInRoot(): void;
  protected sText(): void;
  protected sEntity(): void;
  protected sOpenTag(): void;
  protected sAttribName(): void;
  protected pushAttribPlain(name: string): void;
  protected openTag(): void;
  protected openSelfClosingTag(): void;
  protected closeTag(): void;
}

export enum State {
  Text = 13,
  Entity = 14,
  AfterLessThan = 15,
  TagSlash = 35,
  BetweenAttributes = 36,
}

export const Saxes = SaxesParser as unknown as typeof SaxesInternals;
