export const AUTHORITY = /^sc:\/\/(\[[\da-f:.]+\]|[\w.-]+)(?::(\d{1,5}))?(?=$|[/;])/i;

/** The master as it may be shown: any parameter could be a secret, so only the host and the port are left. */
export function redact(master: string): string {
  if (!/^\s*sc:/i.test(master)) return master.replace(/(?<=[;?&]).*/s, '...');
  return AUTHORITY.exec(master)?.[0] ?? 'sc://...';
}
