/** The janitor's process. Its input names temporary directories, and ends when the driver does. */
import { text } from 'node:stream/consumers';
import { removeAbandoned } from './temp-directory.js';

const lines = (await text(process.stdin)).split('\n').slice(0, -1);
await Promise.allSettled(lines.map((line) => removeAbandoned(JSON.parse(line), () => true)));
