/** All but tabs and line ends. A carriage return on its own would let text overwrite its line. */
const CONTROL = /(?![\t\n]|\r\n)\p{Cc}/gu;

/** A terminal obeys control characters, and a label hides them. They are written as in JSON, so JSON stays valid. */
export function withVisibleControls(text: string, controls = CONTROL): string {
  return text.replace(controls, (control) => `\\u${control.codePointAt(0)!.toString(16).padStart(4, '0')}`);
}
