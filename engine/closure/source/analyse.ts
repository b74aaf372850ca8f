import type { AnyNode, ClassExpression, Program } from 'acorn';
import { Unshippable } from '../../values/errors.js';
import { RecentMap } from '../caches.js';
import { ALIAS, type Form, type MethodPlace } from '../format.js';
import { disarmClass, isWellKnownSymbol, Rewrite } from './rewrite.js';
import { contains, type FreeName, freeNamesOf, Tree, tryParse } from './syntax.js';
import { isOnlyWritten, keyName, memberName, type Usage, usageOf, WHOLE } from './usage.js';

/** A name that a function uses and does not declare. */
export interface Capture {
  name: string;
  usage: Usage;
  assigned: boolean;
  onlyWritten: boolean;
}

/** A function, or one element of a class. */
export interface Part {
  /** Set for a method, which matters only if something calls it. Field initialisers count as the constructor. */
  method: string | undefined;
  captures: Capture[];
  /** The names of the members that it reads, of any object. */
  mentions: string[];
}

/** All that the text of a function or class says, and so all that can be remembered by that text. */
export interface Analysis {
  form: Form;
  /** The source, rewritten so that it compiles on its own. */
  text: string;
  /** The offset that V8 gives as the function's location. */
  anchor: number;
  parts: Part[];
  /** What a function or method does with `this`. */
  receiver: Usage | undefined;
  /** Where a recursive function declares its name, and how it uses it. */
  self: { start: number; capture: Capture } | undefined;
  usesSuper: boolean;
  /** It reads `#private` members that only the class around it can name. */
  usesPrivate: boolean;
  mode: 'strict' | 'sloppy' | 'either' | 'as its script';
  methods: (MethodPlace & { source: string })[];
  privateStatics: string[];
  hasPrivateState: boolean;
  /** The variables that name computed fields. */
  early: string[];
}

const analyses = new RecentMap<string, Analysis>(2000);

export function analyse(source: string): Analysis {
  return analyses.get(source) ?? analyses.set(source, analyseAnew(source));
}

/** How compilers give an instance its `#private` members for targets before ES2022. */
const LOWERED_PRIVATE_STATE = /\b(__privateAdd|_classPrivate\w+InitSpec)\d*\(this\b|\b_[\w$]+_\w+\.(set|add)\(this\b/;

// Both wrappers open with two characters, so that offsets in the tree differ from the source's by one constant.
const OPENING = 2;

function parseFunction(source: string): { program: Program; text: string; node: AnyNode; sloppy: boolean } {
  for (const sourceType of ['module', 'script'] as const) {
    for (const text of [`( ${source}\n)`, `({${source}\n})`]) {
      const program = tryParse(text, sourceType);
      const statement = program?.body[0];
      if (!program || statement?.type !== 'ExpressionStatement') continue;
      const { expression } = statement;
      const node = expression.type === 'ObjectExpression' ? expression.properties[0] : expression;
      return { program, text, node, sloppy: sourceType === 'script' };
    }
  }
  throw new Unshippable('a function whose source does not parse on its own', 'Call it from an arrow function.');
}

const FORMS: Record<string, Form> = {
  ArrowFunctionExpression: 'arrow',
  FunctionExpression: 'function',
  ClassExpression: 'class',
  Property: 'method',
};

function analyseAnew(source: string): Analysis {
  const { program, text, node, sloppy } = parseFunction(source);
  const form = FORMS[node.type];
  const tree = new Tree(node);
  const rewrite = new Rewrite(text);
  if (node.type === 'ClassExpression') disarmClass(node, rewrite);
  if (node.type === 'Property' && node.computed) rewrite.replaceComputedKey(node.key);

  const live = tree.nodes.filter((each) => !rewrite.isGone(each));
  const names = freeNamesOf(program, node);
  const uses = names.free.filter(({ identifier }) => !rewrite.isGone(identifier)).map(useOf);
  const fn = node.type === 'Property' ? node.value : node;
  const isOwn = (each: AnyNode): boolean => form !== 'class' && (binderOf(each, tree) ?? fn) === fn;
  const thisUses = live.filter((each) => each.type === 'ThisExpression' && isOwn(each));
  const usesSuper = live.some((each) => each.type === 'Super' && isOwn(each));

  const alias = (each: AnyNode, name: string): void => {
    rewrite.replace({ start: each.start, end: each.start + name.length }, name);
    uses.push({ node: each, name, assigned: false });
  };
  if (form === 'arrow') for (const each of thisUses) alias(each, ALIAS.this);
  for (const use of uses) {
    if (use.name !== 'arguments') continue;
    use.name = ALIAS.arguments;
    rewrite.replace(use.node, use.name);
  }
  for (const each of live) {
    if (each.type === 'ImportExpression') alias(each, ALIAS.import);
    if (each.type === 'MetaProperty' && each.meta.name === 'import') alias(each, ALIAS.importMeta);
  }

  const elements = node.type === 'ClassExpression' ? node.body.body : [node];
  const ownName = node.type === 'FunctionExpression' && names.self.length > 0 ? node.id : undefined;
  const receiver = form === 'arrow' || thisUses.length === 0 ? undefined : usageOf(thisUses, tree);
  return {
    form,
    text: rewrite.text.slice(OPENING, OPENING + source.length),
    anchor: anchorOf(node, text) - OPENING,
    parts: elements.map((element) => partOf(element, uses, live, tree)),
    receiver: usesSuper ? WHOLE : receiver,
    self: ownName ? { start: ownName.start - OPENING, capture: capturesOf(names.self.map(useOf), tree)[0] } : undefined,
    usesSuper,
    usesPrivate: form !== 'class' && usesOuterPrivate(tree),
    mode: form === 'class' ? 'strict' : sloppy ? 'sloppy' : feelsStrictness(tree, uses) ? 'as its script' : 'either',
    ...(node.type === 'ClassExpression'
      ? classFactsOf(node, source)
      : { methods: [], privateStatics: [], hasPrivateState: LOWERED_PRIVATE_STATE.test(source), early: [] }),
  };
}

interface Use {
  node: AnyNode;
  name: string;
  assigned: boolean;
}

function useOf({ identifier, assigned }: FreeName): Use {
  return { node: identifier, name: identifier.name, assigned };
}

function capturesOf(uses: Use[], tree: Tree): Capture[] {
  return [...new Set(uses.map(({ name }) => name))].map((name) => {
    const own = uses.filter((use) => use.name === name);
    const nodes = own.map(({ node }) => node);
    const assigned = own.some((use) => use.assigned);
    return { name, usage: usageOf(nodes, tree), assigned, onlyWritten: isOnlyWritten(nodes, tree) };
  });
}

function partOf(element: AnyNode, uses: Use[], live: AnyNode[], tree: Tree): Part {
  const method = element.type === 'MethodDefinition' ? keyName(element.key, element.computed) : undefined;
  const mentions = live
    .filter((each) => contains(element, each))
    .map((each) => {
      if (each.type === 'Property') return keyName(each.key, each.computed);
      return each.type === 'MemberExpression' ? memberName(each) : undefined;
    });
  return {
    method: element.type === 'PropertyDefinition' ? 'constructor' : method,
    captures: capturesOf(
      uses.filter(({ node }) => contains(element, node)),
      tree,
    ),
    mentions: [...new Set(mentions)].filter((name) => name !== undefined),
  };
}

/** The function, field or static block that gives `this` and `super` their meaning at a node. */
function binderOf(node: AnyNode, tree: Tree): AnyNode | undefined {
  return tree.ancestorsOf(node).find((ancestor) => {
    if (ancestor.type === 'PropertyDefinition') return !contains(ancestor.key, node);
    return ['FunctionExpression', 'FunctionDeclaration', 'StaticBlock'].includes(ancestor.type);
  });
}

function usesOuterPrivate({ nodes }: Tree): boolean {
  const declared = nodes.flatMap((each) =>
    'key' in each && each.key.type === 'PrivateIdentifier' ? each.key.name : [],
  );
  return nodes.some((each) => each.type === 'PrivateIdentifier' && !declared.includes(each.name));
}

/** Whether the code could behave differently in strict mode. If not, there is no need to find out its mode. */
function feelsStrictness(tree: Tree, uses: Use[]): boolean {
  const feels = (node: AnyNode): boolean => {
    if (node.type === 'Identifier') return node.name === 'arguments' || node.name === 'eval';
    if (node.type === 'UnaryExpression') return node.operator === 'delete';
    if (node.type === 'AssignmentExpression') return node.left.type !== 'Identifier';
    if (node.type === 'UpdateExpression') return node.argument.type !== 'Identifier';
    if (node.type === 'ThisExpression') return binderOf(node, tree) !== undefined;
    return node.type === 'FunctionDeclaration';
  };
  return uses.some(({ assigned }) => assigned) || tree.nodes.some(feels);
}

/** V8 locates an arrow at its start, a function at its parameters, and a class at its constructor if it has one. */
function anchorOf(node: AnyNode, text: string): number {
  if (node.type === 'FunctionExpression') return text.indexOf('(', node.start);
  if (node.type === 'Property') return node.value.start;
  if (node.type !== 'ClassExpression') return node.start;
  const explicit = node.body.body.find((each) => each.type === 'MethodDefinition' && each.kind === 'constructor');
  return explicit?.type === 'MethodDefinition' ? explicit.value.start : node.start;
}

type ClassFacts = Pick<Analysis, 'methods' | 'privateStatics' | 'hasPrivateState' | 'early'>;

function classFactsOf(node: ClassExpression, source: string): ClassFacts {
  const hasPrivateState = LOWERED_PRIVATE_STATE.test(source);
  const facts: ClassFacts = { methods: [], privateStatics: [], hasPrivateState, early: [] };
  for (const element of node.body.body) {
    if (element.type === 'StaticBlock') continue;
    const { key } = element;
    if (key.type === 'PrivateIdentifier') {
      if (!element.static) facts.hasPrivateState = true;
      else if (element.type === 'PropertyDefinition') facts.privateStatics.push(`#${key.name}`);
    } else if (element.type === 'MethodDefinition') {
      const end = element.end - OPENING;
      const declaration = source.slice(element.start - OPENING, end);
      // The source that a static method shows leaves out the keyword.
      const shown = element.static ? declaration.replace(/^static\s*/, '') : declaration;
      facts.methods.push({ start: end - shown.length, end, static: element.static, source: shown });
    } else if (element.computed && !element.static && key.type !== 'Literal' && !isWellKnownSymbol(key)) {
      facts.early.push(source.slice(key.start - OPENING, key.end - OPENING));
    }
  }
  return facts;
}
