import type { AnyNode, ClassExpression } from 'acorn';
import { ALIAS, MARK } from '../format.js';
import { contains } from './syntax.js';

interface Range {
  start: number;
  end: number;
}

/** Edits that keep every other character on its line and in its column. */
export class Rewrite {
  private readonly replaced: Range[] = [];
  private placeholders = 0;

  constructor(public text: string) {}

  replace({ start, end }: Range, replacement: string): void {
    const padding = this.text.slice(start + replacement.length, end).replace(/[^\n]/g, ' ');
    this.text = this.text.slice(0, start) + replacement + padding + this.text.slice(end);
    this.replaced.push({ start, end });
  }

  isGone(node: AnyNode): boolean {
    return this.replaced.some((range) => contains(range, node));
  }

  /** A computed key was evaluated outside the method, from variables that are not kept. The real key is shipped. */
  replaceComputedKey(key: AnyNode): void {
    if (isWellKnownSymbol(key)) return;
    const brackets = { start: this.text.lastIndexOf('[', key.start - 1), end: this.text.indexOf(']', key.end) + 1 };
    this.replace(brackets, String.fromCharCode(MARK.charCodeAt(0) + ++this.placeholders));
  }
}

export function isWellKnownSymbol(key: AnyNode): boolean {
  return key.type === 'MemberExpression' && key.object.type === 'Identifier' && key.object.name === 'Symbol';
}

/**
 * Removes all that runs when a class is defined. Its superclass and static fields are shipped as the values
 * they have now, so the code that once computed them must not run again.
 */
export function disarmClass(node: ClassExpression, rewrite: Rewrite): void {
  if (node.superClass) rewrite.replace(node.superClass, ALIAS.superclass);
  for (const element of node.body.body) {
    if (element.type === 'MethodDefinition') {
      if (element.computed) rewrite.replaceComputedKey(element.key);
    } else if (element.type === 'StaticBlock') {
      rewrite.replace(element, ';');
    } else if (element.static && element.key.type !== 'PrivateIdentifier') {
      rewrite.replace(element, ';');
    } else if (element.static && element.value) {
      rewrite.replace({ start: element.key.end, end: element.end }, ';');
    }
  }
}
