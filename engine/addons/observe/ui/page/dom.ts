/**
 * Views describe elements, and `render` changes the document to match. An element that is still wanted stays in place,
 * so focus, selection and scrolling survive an update. A string only ever becomes a text node, never markup.
 */

export interface Props {
  /** Identifies an element among its siblings. Without one, its place does. */
  key?: string | number;
  /** Set through the object model, since the security policy forbids style attributes. */
  style?: Record<string, string | number>;
  on?: Record<string, (event: Event) => void>;
  [attribute: string]: unknown;
}

export interface View {
  tag: string;
  props: Props;
  children: Child[];
}

export type Child = View | string | number | false | undefined | Child[];

const SVG = 'http://www.w3.org/2000/svg';
const drawn = new WeakMap<Node, { identity: string; view?: View }>();

/** An element, as in `h('p.note', { title }, 'text')`. */
export function h(tag: string, props: Props = {}, ...children: Child[]): View {
  const [name, ...classes] = tag.split('.');
  const all = [...classes, props.class].flat().filter(Boolean).join(' ');
  return { tag: name, props: { ...props, class: all || undefined }, children };
}

export function render(parent: Element, children: Child[]): void {
  const wanted = identified(children);
  const existing = new Map<string, ChildNode>();
  for (const node of [...parent.childNodes]) {
    const identity = drawn.get(node)?.identity;
    if (identity !== undefined && wanted.has(identity)) existing.set(identity, node);
    else node.remove();
  }
  let next = parent.firstChild;
  for (const [identity, child] of wanted) {
    const node = existing.get(identity) ?? create(parent, child);
    if (node === next) next = node.nextSibling;
    else parent.insertBefore(node, next);
    if (typeof child !== 'string') update(node as HTMLElement, child);
    else if (node.nodeValue !== child) node.nodeValue = child;
    drawn.set(node, { identity, view: typeof child === 'string' ? undefined : child });
  }
}

/** A place counts absent siblings and stays within its own list, so what comes and goes does not shift the rest. */
function identified(children: Child[], list = '', found = new Map<string, View | string>()) {
  children.forEach((child, place) => {
    if (child === false || child === undefined) return;
    if (Array.isArray(child)) identified(child, `${list}${place}.`, found);
    else if (typeof child !== 'object') found.set(`${list}${place}`, String(child));
    else found.set(`${list}${child.props.key === undefined ? place : `#${child.props.key}`} ${child.tag}`, child);
  });
  return found;
}

function create(parent: Element, child: View | string): ChildNode {
  if (typeof child === 'string') return document.createTextNode(child);
  const isSvg = child.tag === 'svg' || parent.namespaceURI === SVG;
  return isSvg ? document.createElementNS(SVG, child.tag) : document.createElement(child.tag);
}

function update(element: HTMLElement, view: View): void {
  const previous = drawn.get(element)?.view;
  if (previous === view) return;
  const { key: _, style = {}, on = {}, ...attributes } = view.props;
  const { key: __, style: oldStyle = {}, on: oldOn = {}, ...old } = previous?.props ?? {};
  for (const name of Object.keys({ ...old, ...attributes })) {
    if (attributes[name] === old[name]) continue;
    if (attributes[name] === undefined) element.removeAttribute(name);
    else element.setAttribute(name, String(attributes[name]));
  }
  for (const name of Object.keys({ ...oldStyle, ...style })) element.style.setProperty(name, String(style[name] ?? ''));
  for (const [type, listener] of Object.entries(oldOn)) element.removeEventListener(type, listener);
  for (const [type, listener] of Object.entries(on)) element.addEventListener(type, listener);
  render(element, view.children);
  if (element instanceof HTMLSelectElement) element.value = String(attributes.value);
}
