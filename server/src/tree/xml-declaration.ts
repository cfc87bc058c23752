import { SPACE } from './characters';

const pseudoAttribute = (name: string, value: string): string =>
  `${SPACE}+${name}${SPACE}*=${SPACE}*(?<${name}Quote>["'])(?<${name}>${value})\\k<${name}Quote>`;

const XML_DECLARATION = new RegExp(
  `^<\\?xml${pseudoAttribute('version', '1\\.[0-9]+')}` +
    `(?:${pseudoAttribute('encoding', '[A-Za-z][\\w.-]*')})?` +
    `(?:${pseudoAttribute('standalone', 'yes|no')})?${SPACE}*\\?>$`,
);

export interface XmlDeclaration {
  version: string;
  encoding?: string;
  standalone?: string;
}

/** Takes `<?xml … ?>` and nothing more. Undefined if it is malformed. */
export function readXmlDeclaration(written: string): XmlDeclaration | undefined {
  return XML_DECLARATION.exec(written)?.groups as XmlDeclaration | undefined;
}
