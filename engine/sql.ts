/** The entry point of `kindling-rdd/sql`. */
export * from './addons/sql/index.js';
