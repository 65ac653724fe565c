const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
};

function escaper(special: RegExp): (text: string) => string {
  const every = new RegExp(special, 'g');
  return (text) => (special.test(text) ? text.replace(every, (character) => ENTITIES[character] ?? character) : text);
}

/** A reader would turn a bare carriage return into a line feed, and any blank in an attribute into a space. */
export const escapeText = escaper(/[&<>\r]/);
export const escapeAttribute = escaper(/[&<>"\t\n\r]/);
