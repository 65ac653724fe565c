import type { Reporter, TestModule } from 'vitest/node';

/** Ends the output with `N passed, N failed`. A file that does not load and an error outside any test count as failed. */
export default class ClosingLine implements Reporter {
  onTestRunEnd(modules: readonly TestModule[], errors: readonly unknown[]) {
    const counts = { passed: 0, failed: errors.length, skipped: 0 };
    for (const module of modules) {
      const states = [...module.children.allTests()].map((test) => test.result().state);
      for (const state of states) counts[state === 'pending' ? 'skipped' : state]++;
      if (module.state() === 'failed' && !states.includes('failed')) counts.failed++;
    }
    // On exit, so as to follow whatever the teardown says.
    process.once('exit', (code) => {
      const failed = counts.failed || (code === 0 ? 0 : 1);
      console.log(`${counts.passed} passed, ${failed} failed${counts.skipped ? `, ${counts.skipped} skipped` : ''}`);
    });
  }
}
