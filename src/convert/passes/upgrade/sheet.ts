import { keywordOf } from '../../syntax/at-rules.js';
import { read } from '../../syntax/read.js';
import { ConvertError, Source } from '../../syntax/source.js';
import type { AtRule, Node, Syntax } from '../../syntax/tree.js';
import { normalize } from './names.js';
import { calleeOf } from './slots.js';

/** `name` for a function, `$name` for a variable and `+name` for a mixin, normalized. */
export type Member = string;

interface Placed {
  offset: number;
  /** The end of the block that it stands in; infinite at the top level. */
  scopeEnd: number;
}

export interface Definition extends Placed {
  member: Member;
}

export interface Load extends Placed {
  rule: 'import' | 'use' | 'forward';
  url: string;
  /** Of `@use`, the namespace or `*`; of `@forward`, the prefix. */
  alias: string;
  /** Of `@forward`, its `show` or `hide` clause. */
  filter?: { show: boolean; names: string[] };
}

export interface Outline {
  definitions: Definition[];
  loads: Load[];
  /** The first `!global` assignment to each variable. */
  assigned: Map<Member, number>;
}

/** A stylesheet of a project. It keeps its outline and not its tree, as a project may have thousands. */
export class Sheet {
  private cached: Outline | undefined;

  constructor(
    readonly path: string,
    readonly text: string,
    readonly syntax: Syntax,
  ) {}

  /** No statements where it cannot be read: that is reported when its own turn comes. */
  statements(): Node[] {
    try {
      return read(new Source(this.text), this.syntax).children;
    } catch (error) {
      if (error instanceof ConvertError) return [];
      throw error;
    }
  }

  /** `statements` saves reading it again. */
  outline(statements?: Node[]): Outline {
    if (this.cached) return this.cached;
    this.cached = { definitions: [], loads: [], assigned: new Map() };
    collect(statements ?? this.statements(), Infinity, this.cached);
    return this.cached;
  }
}

export function isGlobalAssignment(value: string): boolean {
  return value.includes('!global') && /!global(?:\s|!default|!global|\/\*[^]*?\*\/)*$/.test(value);
}

function collect(nodes: Node[], scopeEnd: number, outline: Outline): void {
  for (const node of nodes) {
    const place = { offset: node.start, scopeEnd };
    if (node.type === 'variable') {
      const member = normalize(node.name.text);
      if (scopeEnd === Infinity) outline.definitions.push({ ...place, member });
      else if (isGlobalAssignment(node.value.text) && !outline.assigned.has(member)) {
        outline.assigned.set(member, node.start);
      }
    } else if (node.type === 'at-rule') {
      const rule = keywordOf(node);
      if (rule === 'function' || rule === 'mixin') {
        outline.definitions.push({
          ...place,
          member: (rule === 'mixin' ? '+' : '') + normalize(calleeOf(node.params)),
        });
      } else if (rule === 'import' || rule === 'use' || rule === 'forward') {
        outline.loads.push(...loadsOf(node, rule, place));
      }
    }
    if ('children' in node && node.children) collect(node.children, node.end, outline);
  }
}

function loadsOf({ params }: AtRule, rule: Load['rule'], place: Placed): Load[] {
  const text = params.text.replace(/("[^"]*"|'[^']*')|url\([^)]*\)|\/\*[^]*?\*\/|\/\/.*/g, (_, quoted = ' ') => quoted);
  const urls = Array.from(text.matchAll(/"([^"]*)"|'([^']*)'/g), (match) => match[1] ?? match[2]);
  if (rule === 'import') {
    return urls
      .filter((url) => !/^(?:https?:)?\/\/|\.css$/.test(url))
      .map((url) => ({ ...place, rule, url, alias: '' }));
  }
  const [url = ''] = urls;
  const [, alias, clause, names = ''] =
    /^\s*.[^"']*.\s*(?:as\s*([^\s(]+))?\s*(?:(show|hide)\s([^(]*))?/.exec(text) ?? [];
  if (rule === 'use') return [{ ...place, rule, url, alias: alias ?? url.replace(/^.*[/:]_?|^_|\.[^/]*$/g, '') }];
  const filter = clause ? { show: clause === 'show', names: normalize(names).split(/[\s,]+/) } : undefined;
  return [{ ...place, rule, url, alias: normalize(alias ?? '').replace('*', ''), filter }];
}
