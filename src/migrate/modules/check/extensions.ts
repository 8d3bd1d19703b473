/** Under `@import` an `@extend` reaches the whole entry. This finds the selectors that it would no longer reach. */
import { append, remember } from '../../../support/remember.js';
import { normalize } from '../../../syntax/sass-functions.js';
import { isVariable, type Extension, type Pattern, type Statement } from '../read/model.js';
import { isVague, mayMatch } from '../read/selectors.js';
import { chainOf, type Step } from '../trace/records.js';
import { keyOf, type Copy, type Emission } from './order.js';

export interface Reach {
  extension: Extension;
  /** Each place where the modules run it. */
  sources: Emission[];
  /** The rules that it may match, and those of them that it no longer reaches. */
  targets: Emission[];
  unreached: Emission[];
  /** Somewhere it runs without a sure match, which is an error unless it is optional. */
  mayFindNothing: boolean;
  /** It reaches none of its targets. */
  findsNone: boolean;
}

export function reachOfExtensions(emissions: Emission[]): Reach[] {
  const sources = new Map<Extension, Map<string, Emission[]>>();
  for (const emission of emissions) {
    for (const extension of emission.only?.extensions ?? emission.step.bodies.flatMap(({ extensions }) => extensions))
      append(
        remember(sources, extension, () => new Map<string, Emission[]>()),
        keyOf(emission),
        emission,
      );
  }
  if (sources.size === 0) return [];
  const index = new SelectorIndex(emissions);
  const last = new Map(emissions.filter(({ only }) => !only).map((emission) => [keyOf(emission), emission]));
  const reaches = new Map<Copy, Set<Copy>>();
  const reachOf = (copy: Copy): Set<Copy> =>
    remember(reaches, copy, () => {
      const found = new Set([copy]);
      for (const { upstream } of found) for (const next of upstream) found.add(next);
      return found;
    });

  const merged = mergedExtensions(sources, reachOf);
  return [...sources].flatMap(([extension, byKey]) =>
    [...byKey.values()].map((places) => {
      const { step } = places[0];
      const matches = extension.targets.map((target) =>
        index.matching(target, step).filter((match) => reachedBefore(step, match.step)),
      );
      const targets = matches.flat();
      const unreached = targets.filter(
        (target) =>
          (target.only || last.get(keyOf(target)) === target) &&
          !places.some(({ copy }) => reachOf(copy).has(target.copy)),
      );
      const isSure = (target: Pattern, { step: { bodies } }: Emission): boolean =>
        target.length > 1 ||
        bodies.some(({ selectors }) =>
          selectors.some((selector) => selector.length === 1 && selector[0] === target[0]),
        );
      const findsNothing = ({ copy, only }: Emission): boolean =>
        !only &&
        matches.some(
          (found, at) =>
            found.some((match) => !reachOf(copy).has(match.copy)) &&
            !found.some(
              (match) => !match.only && reachOf(copy).has(match.copy) && isSure(extension.targets[at], match),
            ),
        );
      const findsNone = places.some(
        ({ copy, only }) => !only && targets.length > 0 && !targets.some((target) => reachOf(copy).has(target.copy)),
      );
      return {
        extension,
        sources: places,
        targets,
        unreached,
        mayFindNothing: merged.has(extension) || places.some(findsNothing),
        findsNone,
      };
    }),
  );
}

/** Where a module and one that it uses extend a target with the same selector, Sass takes that for a missed target. */
function mergedExtensions(
  sources: Map<Extension, Map<string, Emission[]>>,
  reachOf: (copy: Copy) => Set<Copy>,
): Set<Extension> {
  const alike = new Map<string, [Extension, Copy][]>();
  for (const [extension, byKey] of sources) {
    for (const { step, copy } of [...byKey.values()].flat()) {
      for (const extender of new Set(
        (extension.extenders ?? step.statement.selectors).filter((one) => !isVague(one)).map(String),
      ))
        for (const target of extension.targets) append(alike, `${extender} ${target}`, [extension, copy]);
    }
  }
  const areLinked = (a: Copy, b: Copy): boolean => a !== b && (reachOf(a).has(b) || reachOf(b).has(a));
  const merged = new Set<Extension>();
  for (const group of alike.values()) {
    const copies = [...new Set(group.map(([, copy]) => copy))];
    for (const [extension, copy] of group) if (copies.some((other) => areLinked(copy, other))) merged.add(extension);
  }
  return merged;
}

/** An extension in a file that was a module already did not reach the files that use it. */
function reachedBefore({ run }: Step, { time }: Step): boolean {
  const module = chainOf(run).findLast(({ rule }) => rule && rule.rule !== 'import');
  return !module || (time > module.start && time < module.end);
}

type Body = Pick<Statement, 'selectors'>;

class SelectorIndex {
  readonly #byName = new Map<string, Set<Body>>();
  readonly #computed: [Pattern, Body][] = [];
  readonly #emissions = new Map<Body, Emission[]>();
  readonly #words = new Map<Step, Set<string>>();

  constructor(emissions: Emission[]) {
    for (const emission of emissions)
      for (const body of emission.only ? [emission.only] : emission.step.bodies)
        append(this.#emissions, body, emission);
    for (const body of this.#emissions.keys()) {
      for (const selector of body.selectors) {
        if (selector.length > 1) this.#computed.push([selector, body]);
        else remember(this.#byName, selector[0], () => new Set()).add(body);
      }
    }
  }

  /** Where either side is all computed, a match needs the name among the strings that it may be computed from. */
  matching(target: Pattern, source: Step): Emission[] {
    const names = target.length === 1 ? [target] : [...this.#byName.keys()].map((name) => [name]);
    const written = names.flatMap((name) =>
      mayMatch(target, name) ? [...(this.#byName.get(name[0]) ?? [])].map((body) => [name, body] as const) : [],
    );
    const possible = [...written, ...this.#computed.filter(([selector]) => mayMatch(selector, target))].flatMap(
      ([selector, body]) => this.#emissions.get(body)!.map((emission) => ({ selector, emission })),
    );
    const likely = possible.filter(({ selector, emission: { step } }) => {
      if (isVague(selector)) return step === source || this.#mentions(step, target);
      return !isVague(target) || this.#mentions(source, selector);
    });
    return [...new Set((likely.length > 0 ? likely : possible).map(({ emission }) => emission))];
  }

  #mentions(step: Step, pattern: Pattern): boolean {
    const words = remember(this.#words, step, () => {
      const writers = step.reads.flatMap(({ site, writer }) =>
        writer && isVariable(site.member) ? [writer.statement] : [],
      );
      return new Set(
        [...step.bodies, ...writers].flatMap(({ strings }) =>
          [...strings].flatMap((text) => text.match(/[\w-]+/g) ?? []),
        ),
      );
    });
    return pattern.some((part) => words.has(normalize(part).replace(/^[.#%:]+/, '')));
  }
}
