import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const REQUIREMENT = 'polars==2.*';
const VENV = fileURLToPath(new URL('../../.cache/polars', import.meta.url));
const VENV_PYTHON = join(VENV, process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python');

export interface PolarsInstall {
  /** An interpreter that can import Polars. */
  python: string;
  version: string;
}

export function findPolars(): PolarsInstall | undefined {
  const probe = ['-c', 'import polars; print(polars.__version__)'];
  const { status, stdout } = spawnSync(VENV_PYTHON, probe, { encoding: 'utf8' });
  return status === 0 ? { python: VENV_PYTHON, version: stdout.trim() } : undefined;
}

/** Installs Polars into .cache/polars. If that fails, the reason is on standard error and nothing is returned. */
export function installPolars(): PolarsInstall | undefined {
  const run = (python: string, ...args: string[]): boolean =>
    spawnSync(python, ['-m', ...args], { stdio: ['ignore', 2, 2] }).status === 0;
  console.error(`installing ${REQUIREMENT} in ${VENV}`);
  const isInstalled = run('python3', 'venv', VENV) && run(VENV_PYTHON, 'pip', 'install', '--quiet', REQUIREMENT);
  return isInstalled ? findPolars() : undefined;
}
