import { checkedInflate } from './checked-inflate.js';

/**
 * What pdf.js warned of, and the streams that failed their check. It reads on past most damage, and this is the only
 * trace of it.
 * @type {(string | Error)[]}
 */
export const complaints = [];

/** Drawing needs a real one. For text, it only has to exist. */
class UnusedMatrix {
  scaleSelf() {
    return this;
  }

  translateSelf() {
    return this;
  }
}

/** pdf.js inflates pages and fonts through this. If it fails, pdf.js quietly takes what its own code can salvage. */
class CheckedDecompression extends TransformStream {
  /** @param {string} format */
  constructor(format) {
    if (format !== 'deflate') throw new TypeError(`${format} is left to pdf.js`);
    super({
      /** @param {Uint8Array} bytes the whole stream */
      transform(bytes, output) {
        try {
          const inflated = checkedInflate(bytes);
          if (inflated) output.enqueue(inflated);
          else output.error();
        } catch (error) {
          complaints.push(/** @type {Error} */ (error));
        }
      },
    });
  }
}

/** It changes globals, so it is for a thread of its own. */
export async function loadPdfjs() {
  Object.assign(globalThis, { DOMMatrix: UnusedMatrix, DecompressionStream: CheckedDecompression });
  console.warn = console.info = console.log = console.error = (message) => void complaints.push(String(message));
  // Without `module`, pdf.js does not load its optional native canvas.
  const builtin = process.getBuiltinModule.bind(process);
  process.getBuiltinModule = (/** @type {string} */ id) =>
    /** @type {never} */ (id === 'module' ? undefined : builtin(id));
  return import('pdfjs-dist/legacy/build/pdf.mjs');
}
