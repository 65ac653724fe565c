import { NumberText, type Tree } from '../../../schemas/tree.js';

/** Compact JSON, or laid out as `JSON.stringify` would with this `indent`. There is no final newline. */
export function writeJson(tree: Tree, indent = ''): string {
  return write(tree, indent, indent === '' ? '' : '\n');
}

function write(tree: Tree, indent: string, margin: string): string {
  if (typeof tree === 'string') return writeJsonString(tree);
  if (tree instanceof NumberText) return tree.text;
  if (tree === null || typeof tree === 'boolean') return String(tree);

  const inner = margin + indent;
  let text = '';
  if (Array.isArray(tree)) {
    for (const item of tree) text += (text === '' ? '[' : ',') + inner + write(item, indent, inner);
    return text === '' ? '[]' : `${text}${margin}]`;
  }
  const colon = indent === '' ? ':' : ': ';
  for (const [key, value] of tree) {
    text += (text === '' ? '{' : ',') + inner + writeJsonString(key) + colon + write(value, indent, inner);
  }
  return text === '' ? '{}' : `${text}${margin}}`;
}

/** The same as `JSON.stringify`, and quicker for the short, plain strings that documents mostly hold. */
export function writeJsonString(text: string): string {
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code < 0x20 || code === 0x22 || code === 0x5c || code >= 0xd800) return JSON.stringify(text);
  }
  return `"${text}"`;
}
