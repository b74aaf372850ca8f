import { afterEach, expect, it, vi } from 'vitest';
import { parseAddress } from '../../../../engine/addons/cluster/connect/address.js';
import { checkLibraries } from '../../../../engine/addons/cluster/connect/libraries.js';
import { redact } from '../../../../engine/core/scheduler/master-url.js';
import { KindlingError } from '../../../../engine/values/errors.js';

const SESSION = '550e8400-e29b-41d4-a716-446655440000';

afterEach(() => vi.unstubAllEnvs());

it.each<[string, object]>([
  ['sc://spark.example', { host: 'spark.example', port: 15002, tls: false, headers: {} }],
  ['sc://spark.example:80/', { port: 80 }],
  ['sc://[2001:db8::1]:443/;use_ssl=true', { host: '[2001:db8::1]', port: 443, tls: true }],
  ['sc://h/;user_id=%E6%9D%8E%3B;user_agent=a b', { userId: '李;', userAgent: 'a b', headers: {} }],
  [`sc://h;session_id=${SESSION};`, { sessionId: SESSION }],
  ['sc://h/;X-Cluster=a=b', { headers: { 'x-cluster': 'a=b' } }],
  ['sc://h/;grpc_max_message_size=9;grpc_keepalive_enabled=false', { largestMessage: 9, keepalive: undefined }],
  ['sc://h/;grpc_keepalive_time_ms=30000', { keepalive: { time: 30_000, timeout: 20_000 } }],
])('reads %s', (master, expected) => {
  expect(parseAddress(master)).toMatchObject(expected);
});

it.each([
  ['spark.example', true],
  ['localhost.example', true],
  ['127.0.0.1.example', true],
  ['[2001:db8::1]', true],
  ['LOCALHOST', false],
  ['127.0.0.1', false],
  ['[0:0:0:0:0:0:0:1]', false],
])('with a token for %s, TLS is %s', (host, tls) => {
  expect(parseAddress(`sc://${host}/;token=a==`)).toMatchObject({ token: 'a==', tls });
  expect(parseAddress(`sc://${host}/;Authorization=Basic a`).tls).toBe(tls);
  vi.stubEnv('SPARK_CONNECT_AUTHENTICATE_TOKEN', 'b');
  expect(parseAddress(`sc://${host}`)).toMatchObject({ token: 'b', tls });
});

it.each([
  ['sc://spark.example/;token=SECRET;use_ssl=false', 'in clear'],
  ['sc://h/;TOKEN=SECRET', 'lower case'],
  ['sc://h/;token=SECRET;use_ssl=yes', 'neither true nor false'],
  ['sc://h/;token=', 'empty'],
  ['sc://h/;token=SECRET%0A', 'printable'],
  ['sc://h/;token=SECRET%', 'escape'],
  ['sc://h/;SECRET', 'name=value'],
  ['sc://h/;token SECRET==', 'header'],
  ['sc://h/token=SECRET', 'path'],
  ['sc://h/?token=SECRET', 'path'],
  ['sc://h?token=SECRET', 'host'],
  ['sc://SECRET:SECRET@h', 'host'],
  ['sc://:15002/;token=SECRET', 'host'],
  ['sc://::1', 'host'],
  ['sc://[1]', 'host'],
  ['sc://h:70000/;token=SECRET', 'port'],
  ['sc://h/;session_id=SECRET', 'UUID'],
  ['sc://h/;grpc_max_message_size=SECRET', 'whole number'],
])('refuses %s without showing a secret', (master, problem) => {
  expect(() => parseAddress(master)).toThrow(KindlingError);
  expect(() => parseAddress(master)).toThrow(new RegExp(`^(?!.*SECRET).*${problem}`));
});

it('shows only the host and port of a master', () => {
  const masters = ['sc://h:1/;token=a;x-key=b', 'local[2,3]', 'spark://h:7077/;token=a'];
  expect(masters.map(redact)).toEqual(['sc://h:1', 'local[2,3]', 'spark://h:7077/;...']);
});

it('says which optional packages to install', () => {
  const resolve = (name: string) => {
    if (name === 'protobufjs') return name;
    throw new Error('Cannot find module');
  };
  expect(() => checkLibraries(resolve)).toThrow('npm install @grpc/grpc-js apache-arrow');
});
