// Languages that Xen writes no code in. It only finds and formats the XML in their files.
import { csharp } from './csharp';
import { java } from './java';
import type { Language } from './language';
import { isTriple, JSON_ESCAPES, JVM_ESCAPES, SLASH_COMMENTS } from './reading/string-syntax';
import { typescript } from './typescript';

export const OTHER_LANGUAGES: Language[] = [
  {
    ids: /^json/,
    lineBased: 'code',
    strings: { comment: SLASH_COMMENTS, opener: '"', kindOf: (_, closer) => ({ closer, escapes: JSON_ESCAPES }) },
  },
  {
    ids: ['kotlin'],
    lineBased: 'code',
    strings: {
      ...java.strings,
      kindOf: (_, closer) => ({
        closer,
        interpolation: '${',
        ...(isTriple(closer) ? { spansLines: true } : { escapes: JVM_ESCAPES }),
      }),
    },
  },
  // Other editors have their own ids for C# and JavaScript, such as `javascript.jsx`.
  { ids: ['cs'], lineBased: 'code', strings: csharp.strings },
  { ids: /^(?:java|type)script/, strings: typescript.strings },
  { ids: ['c', 'cpp', 'dart', 'go', 'objective-c', 'objective-cpp', 'scala', 'swift', 'toml'], lineBased: 'code' },
  { ids: ['lua'], lineBased: 'code', lineComment: /(?:^|\s)--/ },
  { ids: /^(?:yaml|dockercompose|csv|tsv|ini|dosini|dotenv|j?properties)$/, lineBased: 'values' },
  // In these a string may span lines, so only a comment limits the formatting.
  { ids: ['shellscript', 'powershell', 'ruby', 'perl', 'r', 'dockerfile', 'makefile'], lineComment: /(?:^|\s)#/ },
  { ids: ['php'], lineComment: /(?:^|\s)(?:#|\/\/)/ },
  { ids: ['rust', 'fsharp'], lineComment: /(?:^|\s)\/\// },
  { ids: ['sql', 'haskell'], lineComment: /(?:^|\s)--/ },
];
