export type Primitive = string | number | bigint | boolean | null | undefined;

/**
 * A graph of values as plain, flat data, so that a million objects cost a few arrays and no recursion.
 *
 * Every object, function and symbol is a node. A node has a layout and a run of cells, which hold in turn:
 * its prototype (undefined for the one that its shell comes with), the contents of its shell, and its properties.
 */
export interface Packed {
  id: string;
  /** Identifies the driver. */
  origin: string;
  /** The first cells hold the roots, one each. */
  cells: Primitive[];
  /** 1 where the cell holds the number of a node, 0 where it holds a primitive. */
  links: Uint8Array;
  layouts: Layout[];
  /** Three numbers a node: its layout, its first cell, and how many cells of contents it has. */
  nodes: number[];
  classes: PackedClass[];
}

/** A prototype that has a class token. */
export interface PackedClass {
  token: string;
  node: number;
  /** Set when a task may use the class but not put its instances in records. */
  refusal: { what: string; advice: string } | undefined;
}

export interface Layout {
  shell: Shell;
  properties: Property[];
  extensible: boolean;
}

/** Takes a cell for its key if that is a symbol, then one for its value or two for its getter and setter. */
export interface Property {
  key: string | undefined;
  accessor: boolean;
  writable: boolean;
  enumerable: boolean;
  configurable: boolean;
}

/** How to make a node before it has any properties. The comments give the contents. */
export type Shell =
  | { kind: 'object' }
  /** The elements. */
  | { kind: 'array' }
  /** Keys and values in turn. */
  | { kind: 'map'; byValue: boolean }
  /** The members. */
  | { kind: 'set' }
  /** The arguments of the constructor at this path from `globalThis`. */
  | { kind: 'native'; path: string[] }
  | { kind: 'bytes'; as: 'ArrayBuffer' | 'SharedArrayBuffer' | 'Buffer'; bytes: Uint8Array }
  | { kind: 'symbol'; id: string; description: string | undefined; registered: boolean }
  | { kind: 'reference'; reference: Reference }
  /** The value, or the shared variable, for each of the code's names; then the object that `super` starts from. */
  | { kind: 'code'; code: Code; token?: string }
  /** The class in whose text this method lies. */
  | { kind: 'method'; place: MethodPlace }
  /** The target, `this`, and the leading arguments. */
  | { kind: 'bound' }
  /** The class that owns it. A class that travels by reference leaves it as it is. */
  | { kind: 'class prototype'; shipped: boolean }
  /** A prototype that no `class` made. */
  | { kind: 'prototype'; token: string }
  /** A class that the receiver finds by its token, or the prototype of one. */
  | { kind: 'known'; token: string; part: 'class' | 'prototype' }
  /** The value of a variable that one function assigns to and another sees. */
  | { kind: 'variable' }
  /** What was shipped in its place. */
  | { kind: 'replaced' }
  /** Takes the place of something unshippable that only an uncalled method captures. Any use throws. */
  | { kind: 'refused'; message: string };

/** A value that the receiving thread has already, or can load. */
export type Reference =
  | { from: 'provided'; name: string }
  | { from: 'global'; path: string[] }
  /** `entry` is the package's main module, which is loaded first. */
  | { from: 'require' | 'import'; module: string; entry?: string; path: string[] }
  | { from: 'module scope'; what: ModuleScope; url: string }
  | { from: 'name helper' };

/** What a module gives its code, which is made anew from the module's URL. */
export type ModuleScope = 'require' | 'import' | 'vite import' | 'import.meta';

export type Form = 'arrow' | 'function' | 'method' | 'class';

/** The source of a function or class, ready to compile. */
export interface Code {
  form: Form;
  text: string;
  strict: boolean;
  /** Where the text starts. Line and column count from 0. */
  url: string;
  line: number;
  column: number;
  /** The variables it captured. `#x` is a private static field. */
  names: string[];
  /** The names that any shipped function assigns to. */
  assigned: string[];
  /** The names that this code assigns to and other code may see. */
  shared: string[];
  /** The names that are read while the class is being defined. */
  early: string[];
}

export interface MethodPlace {
  start: number;
  end: number;
  static: boolean;
}

/**
 * What replaces the parts of a function that cannot be rebound as they stand. Each is as long as what it replaces,
 * so columns in stack traces hold, and starts with a letter that no program is likely to use.
 */
export const MARK = '\u1401';
export const ALIAS = {
  this: `${MARK}his`,
  arguments: `${MARK}rguments`,
  import: `${MARK}mport`,
  importMeta: `${MARK}mport_meta`,
  superclass: MARK,
} as const;
