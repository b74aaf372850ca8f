// Spark's connection string: sc://host:port/;name=value;name=value
import { AUTHORITY, redact } from '../../../core/scheduler/master-url.js';
import { KindlingError } from '../../../values/errors.js';

/** Plain data, so that it can be handed to another thread. */
export interface Address {
  /** An IPv6 address has its brackets. */
  host: string;
  port: number;
  tls: boolean;
  /** Secret. It is never set without `tls`, unless the host is loopback. */
  token?: string;
  userId?: string;
  userAgent: string;
  /** A session to join, in place of a new one. */
  sessionId?: string;
  /** Every other parameter. Their values may be secret too. */
  headers: Record<string, string>;
  /** In bytes, in either direction. */
  largestMessage: number;
  /** When to ping a silent connection, and how long to wait for the answer, in milliseconds. */
  keepalive?: { time: number; timeout: number };
}

const DEFAULT_PORT = 15_002;
const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;
const HEADER_NAME = /^(?!grpc-|(?:te|host|connection|content-type)$)[\da-z_.-]+(?<!-bin)$/;
const HEADER_VALUE = /^[ -~]*$/;
const LONGEST_USER_AGENT = 2048;

export const isLoopback = (host: string): boolean => /^(?:localhost|\[::1\]|127(?:\.\d{1,3}){3})$/.test(host);

/** As in Spark's own clients, SPARK_CONNECT_AUTHENTICATE_TOKEN gives the token if the string has none. */
export function parseAddress(master: string): Address {
  const refuse = (problem: string): never => {
    throw new KindlingError(`The master ${redact(master)} ${problem}. Write sc://host:port/;name=value;name=value.`);
  };
  const [authority, name, digits] = AUTHORITY.exec(master) ?? refuse('has no valid host and port');
  if (!URL.canParse(`http://${name}`)) refuse('has no valid host');
  const host = new URL(`http://${name}`).hostname;
  const port = digits === undefined ? DEFAULT_PORT : Number(digits);
  if (port < 1 || port > 65_535) refuse('has a port that is not from 1 to 65535');

  const [path, ...pairs] = master.slice(authority.length).split(';');
  if (path !== '' && path !== '/') refuse('has a path, which Spark Connect does not allow');
  const parameters = new Parameters(pairs, refuse);
  const token = parameters.take('token') ?? (process.env.SPARK_CONNECT_AUTHENTICATE_TOKEN || undefined);
  if (token === '' || !HEADER_VALUE.test(token ?? '')) refuse('has a token that is empty or not printable ASCII');
  const useSsl = parameters.flag('use_ssl');
  const sessionId = parameters.take('session_id');
  if (sessionId !== undefined && !UUID.test(sessionId)) refuse('has a session_id that is not a UUID');
  const userAgent = parameters.take('user_agent') ?? 'kindling';
  if (encodeURIComponent(userAgent).length > LONGEST_USER_AGENT) refuse('has a user_agent that is too long');
  const keepalive = {
    time: parameters.count('grpc_keepalive_time_ms') ?? 60_000,
    timeout: parameters.count('grpc_keepalive_timeout_ms') ?? 20_000,
  };
  // An idle connection is never pinged. If it has died, the next call makes another.
  parameters.flag('grpc_keepalive_without_calls');
  const address = {
    host,
    port,
    token,
    userId: parameters.take('user_id'),
    userAgent,
    sessionId,
    largestMessage: parameters.count('grpc_max_message_size') ?? 128 * 2 ** 20,
    keepalive: parameters.flag('grpc_keepalive_enabled') === false ? undefined : keepalive,
    headers: parameters.rest(),
  };
  const mustHide = (token !== undefined || 'authorization' in address.headers) && !isLoopback(host);
  if (mustHide && useSsl === false) refuse('would send a token in clear, since it has use_ssl=false');
  return { ...address, tls: useSsl ?? mustHide };
}

/** No message quotes a parameter that it does not know: a mistyped one may be part of a token. */
class Parameters {
  private readonly values = new Map<string, string>();

  constructor(
    pairs: string[],
    private readonly refuse: (problem: string) => never,
  ) {
    for (const pair of pairs.filter((text) => text !== '')) {
      // A token in base64 may end in more of these.
      const at = pair.indexOf('=');
      if (at < 1) refuse('has a parameter that is not name=value');
      try {
        this.values.set(pair.slice(0, at), decodeURIComponent(pair.slice(at + 1).toWellFormed()));
      } catch {
        refuse('has a parameter with a bad % escape');
      }
    }
  }

  take(name: string): string | undefined {
    const value = this.values.get(name);
    this.values.delete(name);
    return value;
  }

  flag(name: string): boolean | undefined {
    const value = this.take(name)?.toLowerCase();
    if (value === undefined) return undefined;
    return value === 'true' || (value !== 'false' && this.refuse(`has a ${name} that is neither true nor false`));
  }

  count(name: string): number | undefined {
    const value = this.take(name);
    if (value === undefined) return undefined;
    const fits = /^[1-9]\d*$/.test(value) && Number(value) < 2 ** 31;
    return fits ? Number(value) : this.refuse(`has a ${name} that is not a whole number above 0`);
  }

  rest(): Record<string, string> {
    const headers = [...this.values].map(([name, value]) => [name.toLowerCase(), value]);
    for (const [name, value] of headers) {
      // As a header, TOKEN or USE_SSL would leave a secret unprotected.
      if (name === 'token' || name === 'use_ssl') this.refuse(`must have ${name} in lower case`);
      if (!HEADER_NAME.test(name) || !HEADER_VALUE.test(value)) this.refuse('has a parameter that cannot be a header');
    }
    return Object.fromEntries(headers);
  }
}
