import { lstatSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { errorCode } from '../workspace/file-errors.js';
import { PROFILES_DIR, WORKSPACE_FILE } from '../workspace/workspace-files.js';
import { packageFile } from './package-files.js';

const IGNORED = `# What Creel makes and moves while it runs.
.creel/
/inbox/
/out/
`;

/** `creel init`. It writes everything or nothing. */
export function init(dir: string): void {
  if (statSync(dir, { throwIfNoEntry: false })?.isDirectory() === false)
    throw new Error(`${dir} is a file, not a folder`);
  const files = starterFiles();
  const taken = [...files.keys()].filter((path) => isTaken(join(dir, path)));
  if (taken.length > 0) {
    throw new Error(`${dir} already holds ${taken.join(', ')}; nothing was written, so choose another folder`);
  }
  // A new repository often has its own .gitignore, which is no reason to refuse.
  const keepsIgnoreFile = isTaken(join(dir, '.gitignore'));
  if (!keepsIgnoreFile) files.set('.gitignore', Buffer.from(IGNORED));
  for (const [path, bytes] of files) {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), bytes, { flag: 'wx' });
  }

  const note = keepsIgnoreFile ? '\nYour .gitignore was left as it is. Add .creel/, inbox/ and out/ to it.\n' : '';
  process.stdout.write(`Started a workspace in ${dir}. Next:

${resolve(dir) === process.cwd() ? '' : `  cd ${shellWord(dir)}\n`}\
  creel parse samples/order.edi                          # see what Creel reads
  creel convert profiles/orders.yaml samples/order.edi   # map it
  creel serve                                            # run the pipeline

While it serves, copy samples/order.edi into inbox/ and look in out/, or:

  curl --data-binary @samples/order.edi http://localhost:8080/dw/Request/orders
${note}`);
}

/** The example is also served in place, so only its own folders are taken, not what a run left beside them. */
function starterFiles(): Map<string, Buffer> {
  const starter = packageFile('examples/starter');
  const inside = (folder: string): string[] =>
    readdirSync(join(starter, folder), { withFileTypes: true })
      .filter((entry) => entry.isFile() && !entry.name.startsWith('.'))
      .map(({ name }) => join(folder, name));
  const paths = [WORKSPACE_FILE, ...inside(PROFILES_DIR), ...inside('samples')];
  return new Map(paths.map((path) => [path, readFileSync(join(starter, path))]));
}

/** Also true for a dangling link, and where a file stands in the place of a folder. */
function isTaken(path: string): boolean {
  try {
    lstatSync(path);
    return true;
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return false;
    if (errorCode(error) === 'ENOTDIR') return true;
    throw error;
  }
}

function shellWord(path: string): string {
  return /^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}
