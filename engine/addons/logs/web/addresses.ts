/** The longest name in the DNS, with a port. */
const LONGEST_ADDRESS = 260;

const IPV4 = /^\d{1,3}\.\d{1,3}\.\d{1,3}\.\d{1,3}$/;
const IPV6 = /^[\da-f]{0,4}(?::[\da-f]{0,4}){2,8}(?:\.\d{1,3}){0,3}$/i;
const GROUP = '[1-9a-f][\\da-f]{0,3}';
/** Most IPv6 addresses are plainly in the shortest spelling already, which spares them the URL parser. */
const SHORTEST_IPV6 = new RegExp(`^(?:(?:${GROUP}:){7}${GROUP}|(?!(?:\\w*:){7})(?:${GROUP}:)+(?::${GROUP})+)$`);
const NAME_AND_PORT = /^([\w.*-]+)(?::\d{0,5})?$/;
const BRACKETS_AND_PORT = /^\[(.*)\](?::\d{1,5})?$/;
/** Without brackets, a port can be told from a last group only if it is a ninth, or too long. */
const IPV6_AND_PORT = /^((?:[^:]+:){7}[^:]+):\d{1,5}$|^(.*[^:]):\d{5}$/;
const MAPPED_IPV4 = /^::ffff:(\d+\.[\d.]+)$/i;

/** Whether the text is an IP address and nothing more. */
export function isIp(text: string): boolean {
  return text.length <= LONGEST_ADDRESS && (IPV4.test(text) || ipv6(text) !== undefined);
}

/** An IP address or host name in one spelling, without its port, so that a client is the same in every line. */
export function parseAddress(text: string): string | undefined {
  if (text.length > LONGEST_ADDRESS) return undefined;
  if (IPV4.test(text) || SHORTEST_IPV6.test(text)) return text;
  const name = NAME_AND_PORT.exec(text)?.[1];
  if (name !== undefined) return name.toLowerCase();
  const withPort = BRACKETS_AND_PORT.exec(text) ?? IPV6_AND_PORT.exec(text);
  return ipv6(withPort ? (withPort[1] ?? withPort[2]) : text);
}

function ipv6(text: string): string | undefined {
  const [address] = text.split('%', 1);
  if (!IPV6.test(address)) return undefined;
  const url = `http://[${address}]`;
  return MAPPED_IPV4.exec(address)?.[1] ?? (URL.canParse(url) ? new URL(url).hostname.slice(1, -1) : undefined);
}
