import { column } from 'kindling-rdd/logs';

/** The first number is the one on the left, unless a header says `second,first`. */
export const NUMBER_PAIRS = { columns: { first: column.number(), second: column.number() } };
