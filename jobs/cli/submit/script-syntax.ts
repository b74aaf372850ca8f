/** What the loader and the shell need to know of a piece of JavaScript or TypeScript. */
import { type Options, type Program, parse } from 'acorn';
import { analyze } from 'eslint-scope';

/** Lenient enough for an ES module, a CommonJS module, and the mixtures that people type. */
export function parseAnyScript(text: string, onToken?: Options['onToken']): Program {
  return parse(text, {
    ecmaVersion: 'latest',
    ranges: true,
    allowAwaitOutsideFunction: true,
    allowImportExportEverywhere: true,
    onToken,
  });
}

/** The names that a program declares outside its functions and blocks, and those that it uses and never declares. */
export function namesOf(program: Program): { declared: string[]; free: string[] } {
  const { scopes } = analyze(program as never, { ecmaVersion: 2024, sourceType: 'module' });
  const [global, module] = scopes;
  return {
    declared: module.variables.map(({ name }) => name),
    free: [...new Set(global.through.map(({ identifier }) => identifier.name))],
  };
}
