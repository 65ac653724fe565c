// Converts the starter's samples with the bundle, and keeps the code that V8 compiled on the way.
import { packageFile } from '../commands/package-files.js';
import { FILES, loadBundle } from './load-bundle.js';
import { replaceFile } from './replace-file.js';

const SAMPLES = { orders: 'order.edi', 'purchase-orders': 'purchase-order.x12', calculator: 'calculation.xml' };

const bundle = loadBundle();
process.chdir(packageFile('examples/starter'));
for (const [profile, sample] of Object.entries(SAMPLES)) {
  await bundle.commandLine.run(['convert', `profiles/${profile}.yaml`, `samples/${sample}`]);
}
replaceFile(FILES.codeCache, bundle.createCodeCache());
