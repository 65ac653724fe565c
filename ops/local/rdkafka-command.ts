// `npm run rdkafka`. With `--optional` it is quiet when there is nothing to do, and a failure is only reported.
import { installRdkafka } from './rdkafka.js';

const optional = process.argv.includes('--optional');
try {
  const dir = await installRdkafka(console.error);
  if (!optional) console.log(`node-rdkafka is in ${dir}. creel serve takes it from now on.`);
} catch (error) {
  console.error((error as Error).message);
  if (!optional) process.exitCode = 1;
}
