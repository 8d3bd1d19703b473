import type { Sheet } from '../../project/documents.js';
import { isCallable, isGlobalAssignment, memberOf, type Member } from '../../project/outline.js';
import type { Project } from '../../project/project.js';
import { isControlFlow, keywordOf } from '../../syntax/at-rules.js';
import { normalize } from '../../syntax/sass-functions.js';
import type { Node } from '../../syntax/tree.js';

/** Whether some compile imports the stylesheet inside a rule, directly or not. Its top level is then not global. */
export function runsNested(project: Project, sheet: Sheet): boolean {
  const chain = new Set([sheet]);
  for (const link of chain) {
    for (const importer of project.importersOf(link)) {
      if (importer.load.scopeEnd !== Infinity) return true;
      chain.add(importer.sheet);
    }
  }
  return false;
}

/**
 * A global name that a stylesheet or its imports hide, because it is imported inside a rule. Once the stylesheet has a
 * `@use`, even of a built-in module, Sass assigns the global variable, and may call the global mixin or function.
 */
export function hiddenGlobalOf(project: Project, sheet: Sheet): string | undefined {
  return project.remember(`hidden global ${sheet.path}`, () => {
    if (!runsNested(project, sheet)) return undefined;
    const globals = globalsOf(project);
    return [...importedAtTop(project, [sheet])]
      .flatMap((file) => definedAtTop(file.statements()))
      .find((member) => globals.has(member))
      ?.replace(/^\+/, 'mixin ')
      .replace(/^[^$ ]+$/, '$&()');
  });
}

function globalsOf(project: Project): Set<Member> {
  return project.remember('globals', () => {
    const roots = project.sheets.filter((sheet) => project.importersOf(sheet).length === 0);
    const declared = [...importedAtTop(project, roots)].flatMap((sheet) => [...sheet.outline().definitions.keys()]);
    return new Set([...declared, ...project.sheets.flatMap((sheet) => [...sheet.outline().assigned.keys()])]);
  });
}

/** The stylesheets, with those that they import outside any block. */
function importedAtTop(project: Project, sheets: Sheet[]): Set<Sheet> {
  const found = new Set(sheets);
  for (const sheet of found) {
    const imports = sheet.outline().loads.filter(({ rule, scopeEnd }) => rule === 'import' && scopeEnd === Infinity);
    for (const target of imports.flatMap((load) => project.resolve(sheet, load) ?? [])) found.add(target);
  }
  return found;
}

/** Also in control flow. A `!default` leaves a variable that has a value as it is. */
function definedAtTop(nodes: Node[]): Member[] {
  return nodes.flatMap((node) => {
    if (node.type === 'at-rule' && isControlFlow(keywordOf(node))) return definedAtTop(node.children ?? []);
    if (isCallable(node)) return [memberOf(node)];
    const assigns = node.type === 'variable' && !isGlobalAssignment(node.value.text);
    return assigns && !node.value.text.includes('!default') ? [normalize(node.name.text)] : [];
  });
}
