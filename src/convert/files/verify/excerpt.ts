import type { ChildNode, Node } from 'postcss';

/** A difference between two style sheets, by the nodes that show it. */
export interface Mismatch {
  kind: 'changed' | 'missing' | 'added' | 'reordered';
  before?: ChildNode;
  after?: ChildNode;
}

export interface Comparison {
  mismatches: Mismatch[];
  /** How many declarations the CSS had before. */
  declarations: number;
}

/** The text of a node without its children. */
export function headOf(node: ChildNode): string {
  if (node.type === 'decl')
    return `${node.raws.before?.replace(/[\s;]/g, '') ?? ''}${node.prop}: ${node.value}${node.important ? ' !important' : ''}`;
  if (node.type === 'rule') return node.selector;
  return node.type === 'atrule' ? `@${node.name} ${node.params}`.trim() : `/* ${node.text} */`;
}

/** A node inside its parents, on one line. */
export function excerptOf(node: ChildNode): string {
  const brief = (of: ChildNode): string =>
    headOf(of)
      .replace(/\s+/g, ' ')
      .replace(/^(.{160}).{2,}/, '$1…');
  let text = brief(node);
  for (let parent: Node | undefined = node.parent; parent && parent.type !== 'root'; parent = parent.parent) {
    text = `${brief(parent as ChildNode)} { ${text} }`;
  }
  return text;
}
