/** The entry point of `kindling-rdd/logs`. */
export * from './addons/logs/index.js';
