import {
  ANY_ELEMENTS,
  ANYTHING,
  type Attribute,
  type Element,
  type ElementType,
  localName,
  type Particle,
  remembered,
  type Schema,
  TEXT,
} from '../model.js';
import type { ImportOptions } from '../options.js';
import { doctypeOf } from '../schema-kind.js';
import { Declarations, type Model, namesIn, PCDATA } from './declarations.js';
import { DtdInput } from './dtd-input.js';
import { likelyRoots } from './likely-roots.js';

export function readDtd(file: string, text: string, map: ImportOptions['map']): Schema {
  const doctype = doctypeOf(text);
  const [start, end] = doctype?.subset ?? [0, text.length];
  const input = new DtdInput(file, text.slice(0, end), start, map);
  const declarations = new Declarations(input);
  declarations.read();
  if (doctype?.location !== undefined) {
    input.include(doctype.location);
    declarations.read();
  }
  const elementOf = createElements(declarations);
  const names = [...declarations.elements.keys()];
  return {
    elements: names.map(elementOf),
    likelyRoots: () =>
      (doctype && names.includes(doctype.root) ? [doctype.root] : likelyRoots(declarations, file)).map(elementOf),
  };
}

function createElements({ elements, attributes }: Declarations): (name: string) => Element {
  /** A DTD knows of a namespace only as the default of an `xmlns` attribute. */
  const namespaceOf = (name: string, element: string): string | undefined => {
    const prefix = name.slice(0, Math.max(0, name.indexOf(':')));
    if (prefix === 'xml') return 'http://www.w3.org/XML/1998/namespace';
    const preset = attributes.get(element)?.get(prefix ? `xmlns:${prefix}` : 'xmlns')?.preset;
    return preset?.includes('&') ? undefined : preset;
  };

  const particleOf = (model: Model): Particle | undefined => {
    const { min, max } = model;
    if ('name' in model) {
      return model.name === PCDATA ? undefined : { kind: 'element', element: elementOf(model.name), min, max };
    }
    const members = model.members.flatMap((member) => particleOf(member) ?? []);
    return members.length === 0 ? undefined : { kind: model.kind, members, min, max };
  };

  const typeOf = remembered((element: string): ElementType => {
    const model = elements.get(element)?.model;
    // Modular DTDs name elements that another module declares.
    if (model === undefined) return ANYTHING;
    const own = [...(attributes.get(element) ?? [])]
      .filter(([name]) => !/^xmlns(?::|$)/.test(name))
      .map(([name, { required, values }]): Attribute => {
        const namespace = name.includes(':') ? namespaceOf(name, element) : undefined;
        return { name: localName(name), namespace, required, value: { ...TEXT, values } };
      });
    const particle = model === 'EMPTY' ? undefined : model === 'ANY' ? ANY_ELEMENTS : particleOf(model);
    const hasText = model === 'ANY' || namesIn(model).includes(PCDATA);
    return { value: hasText ? TEXT : undefined, content: { name: localName(element), attributes: own, particle } };
  });

  const elementOf = remembered((name: string): Element => ({
    name: localName(name),
    namespace: namespaceOf(name, name),
    remark: elements.get(name)?.remark,
    type: () => typeOf(name),
  }));
  return elementOf;
}
