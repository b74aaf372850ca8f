#!/usr/bin/env node
import { main } from './main.js';

// npm runs this package's own scripts from its root, but the user's paths are relative to where they typed the command.
const { npm_package_name, npm_config_local_prefix, INIT_CWD } = process.env;
if (npm_package_name === 'kindling-rdd' && npm_config_local_prefix === process.cwd() && INIT_CWD) {
  process.chdir(INIT_CWD);
}

// A reader that has seen enough, such as `head`, is no failure. Other write errors reach the code that wrote.
process.stdout.on('error', () => {});
process.stderr.on('error', () => {});

const status = await main(process.argv.slice(2), process);
// A program under `kindling run` sets an exit code of its own.
if (status !== 0) process.exitCode = status;
