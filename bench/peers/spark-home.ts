import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** What `java` needs to run a program on real Spark: `java ...javaOptions -cp "<jars>/*"`, with `env` added. */
export interface SparkInstall {
  /** The directory that holds Spark's jars. */
  jars: string;
  javaOptions: string[];
  env: Record<string, string>;
}

const REQUIREMENT = 'pyspark==4.3.*';
const VENV = fileURLToPath(new URL('../../.cache/spark', import.meta.url));
const VENV_PYTHON = join(VENV, process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python');

/** Spark reaches into these JDK packages; its own launcher opens them too. */
const OPENED_PACKAGES = [
  'java.io',
  'java.lang',
  'java.lang.invoke',
  'java.lang.reflect',
  'java.net',
  'java.nio',
  'java.util',
  'java.util.concurrent',
  'java.util.concurrent.atomic',
  'jdk.internal.ref',
  'sun.nio.ch',
  'sun.nio.cs',
  'sun.security.action',
  'sun.util.calendar',
];

const LOOPBACK_ONLY = ['spark.driver.host=127.0.0.1', 'spark.driver.bindAddress=127.0.0.1', 'spark.ui.enabled=false'];

/** Looks in SPARK_HOME, then in the virtual environment that `installSpark` makes, then in python3's packages. */
export function findSpark(): SparkInstall | undefined {
  return installAt(process.env.SPARK_HOME) ?? installAt(pysparkOf(VENV_PYTHON)) ?? installAt(pysparkOf('python3'));
}

/** Installs pyspark, which carries Spark's jars, into .cache/spark. Needs python3; running it needs Java 17. */
export function installSpark(): SparkInstall {
  execFileSync('python3', ['-m', 'venv', VENV], { stdio: ['ignore', 2, 2] });
  execFileSync(VENV_PYTHON, ['-m', 'pip', 'install', REQUIREMENT], { stdio: ['ignore', 2, 2] });
  const spark = installAt(pysparkOf(VENV_PYTHON));
  if (!spark) throw new Error(`pip installed ${REQUIREMENT} in ${VENV}, but it has no jars. Set SPARK_HOME instead.`);
  return spark;
}

function pysparkOf(python: string): string | undefined {
  const locate = 'import importlib.util as u; print(u.find_spec("pyspark").submodule_search_locations[0])';
  const { status, stdout } = spawnSync(python, ['-c', locate], { encoding: 'utf8' });
  return status === 0 ? stdout.trim() : undefined;
}

function installAt(home: string | undefined): SparkInstall | undefined {
  if (!home || !existsSync(join(home, 'jars'))) return undefined;
  return {
    jars: join(home, 'jars'),
    javaOptions: [
      ...OPENED_PACKAGES.map((name) => `--add-opens=java.base/${name}=ALL-UNNAMED`),
      ...LOOPBACK_ONLY.map((setting) => `-D${setting}`),
    ],
    env: { SPARK_HOME: home, SPARK_LOCAL_IP: '127.0.0.1', SPARK_SCALA_VERSION: '2.13' },
  };
}
