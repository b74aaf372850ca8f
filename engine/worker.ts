/** The entry point of each thread that runs tasks. */
import { compileTask } from './addons/compile/wrapper.js';
import { traceTask } from './addons/observe/trace/wrapper.js';
import { runInPool, runOnThread, wrappers } from './core/scheduler/local/worker.js';

wrappers.push(traceTask); // addons/observe
wrappers.push(compileTask); // addons/compile

export { runOnThread };
export default runInPool;
