import type { Layout, Packed, Primitive, Property, Shell } from '../format.js';

/** Writes nodes, one after the other and in any order, into the flat arrays of a `Packed`. */
export class Tape {
  private readonly cells: Primitive[] = [];
  private links = new Uint8Array(64);
  private readonly layouts: Layout[] = [];
  private readonly nodes: number[] = [];
  /** The latest layout for each shell and first key, which is enough for records of one shape to share theirs. */
  private readonly recentLayouts = new Map<Shell, Map<string | undefined, number>>();

  /** Gives the number of a new node, which is written later. */
  reserve(): number {
    return this.nodes.push(0, 0, 0) / 3 - 1;
  }

  /** Starts a node, or starts it over. Its cells follow. */
  begin(node: number, layout: Layout, contents: number): void {
    this.nodes[3 * node] = this.intern(layout);
    this.nodes[3 * node + 1] = this.cells.length;
    this.nodes[3 * node + 2] = contents;
  }

  primitive(value: Primitive): void {
    this.cells.push(value);
  }

  link(node: number): void {
    const at = this.cells.push(node) - 1;
    if (at >= this.links.length) this.links = resized(this.links, 2 * at);
    this.links[at] = 1;
  }

  finish(): Pick<Packed, 'cells' | 'links' | 'layouts' | 'nodes'> {
    const { cells, layouts, nodes } = this;
    return { cells, links: resized(this.links, cells.length), layouts, nodes };
  }

  private intern(layout: Layout): number {
    let recent = this.recentLayouts.get(layout.shell);
    if (!recent) {
      recent = new Map();
      this.recentLayouts.set(layout.shell, recent);
    }
    const firstKey = layout.properties[0]?.key;
    const known = recent.get(firstKey);
    if (known !== undefined && sameLayout(this.layouts[known], layout)) return known;
    recent.set(firstKey, this.layouts.length);
    return this.layouts.push(layout) - 1;
  }
}

function resized(bytes: Uint8Array, length: number): Uint8Array<ArrayBuffer> {
  const copy = new Uint8Array(length);
  copy.set(bytes.subarray(0, length));
  return copy;
}

function sameLayout(a: Layout, b: Layout): boolean {
  if (a.extensible !== b.extensible || a.properties.length !== b.properties.length) return false;
  return a.properties.every((property, i) => sameProperty(property, b.properties[i]));
}

function sameProperty(a: Property, b: Property): boolean {
  return (
    a.key === b.key &&
    a.accessor === b.accessor &&
    a.writable === b.writable &&
    a.enumerable === b.enumerable &&
    a.configurable === b.configurable
  );
}
