/**
 * The first byte of each encoded value. Object files store these numbers, so a tag never changes its meaning.
 * docs/formats.md says what follows each.
 */
export const UNDEFINED = 0;
export const NULL = 1;
export const FALSE = 2;
export const TRUE = 3;
export const INT32 = 4;
export const FLOAT64 = 5;
export const BIGINT = 6;
export const UTF8 = 7;
export const UTF16 = 8;
export const ARRAY = 9;
export const OBJECT = 10;
export const DATE = 11;
export const MAP = 12;
export const KEY_MAP = 13;
export const SET = 14;
export const BYTES = 15;
export const TEXTUAL = 16;
export const BOXED = 17;
export const ERROR = 18;
export const SPARSE_ARRAY = 19;
export const EXTENDED = 20;
export const REFERENCE = 21;

/** The class token of a plain object, and of one without a prototype. */
export const PLAIN_TOKEN = '';
export const NO_PROTOTYPE_TOKEN = '#';
