// Takes a style sheet apart into what it sets, and where.
import { ALL_MEDIA, narrowMedia, spellCondition, type Media } from './conditions.js';
import { invalidKeyframeIn, invalidSelectorIn } from './invalid-selectors.js';
import { DEFINITION, HOLDS_RULES, type Statement } from './parse.js';
import { splitList } from './selector-tokens.js';
import { selectorsOf, type Selector } from './selectors.js';
import { withoutNeedlessEscapes } from './specificity.js';
import { collapseSpace, componentsOf, spell, wordOf, type Component } from './tokens.js';
import { isVendorSelector, isVendorSpecific } from './vendor.js';

/** One declaration for one selector: the unit that is left when grouping and nesting are taken away. */
export interface Setting {
  /** Its conditions, selector, property and importance. */
  key: string;
  /** Its layer, specificity and importance. Order decides only between the settings of one tier. */
  tier: string;
  /** Its position in the style sheet. */
  rank: number;
  selector: Selector;
  /** All the selectors of its rule. */
  list: Selector[];
  /** Or the name of an at-rule, with its `@`. */
  property: string;
  value: string;
  node: Statement;
}

/** What does not count. */
export interface Selection {
  /** What browsers surely skip. Otherwise a later tool may read it, as Vue reads `a >>> b`. */
  isForBrowsers: boolean;
  /** Vendor prefixes and hacks for Internet Explorer. */
  ignoreVendor: boolean;
}

interface Surroundings {
  media: Media;
  /** The other conditions, and the definitions such as `@font-face` that it is inside. */
  conditions: string;
  /** The full name of its layer, and then its definitions. */
  layer: string;
  selectors?: Selector[];
  /** What the selector of a rule here is relative to, or that it is an offset. */
  holds?: 'scope' | 'keyframes';
}

const CONDITIONAL = /^(?:supports|container|starting-style|(?:-moz-)?document)$/;
const GROUP = /^(?:media|supports|container|starting-style|scope|layer)$/;
const LAYER_NAME = /^(?:-?[a-z_\u0080-\uffff\\]|--)[^\s.,]*(?:\.(?:-?[a-z_\u0080-\uffff\\]|--)[^\s.,]*)*$/i;
const NO_SELECTOR: Selector = { text: '', specificity: 0, subject: {}, doubts: '', isDoubtful: false };
/** The statements at the top of a style sheet count only in this order. */
const STAGES = ['layer', 'import', 'namespace', 'rules'];

/** Leaves out what browsers ignore: an empty value, and an import that follows a rule. */
export function settingsOf(sheet: Statement[], selection: Selection): Setting[] {
  const collector = new Collector(selection);
  collector.visit(sheet, { media: ALL_MEDIA, conditions: '', layer: '' });
  collector.addDefinitions();
  return collector.settings;
}

const placeOf = ({ media, conditions, layer }: Surroundings): string => `${media.join('|')}\n${conditions}\n${layer}`;

class Collector {
  readonly settings: Setting[] = [];
  readonly #selection: Selection;
  readonly #counts = new Map<string, number>();
  readonly #layers = new Set<string>();
  /** By their text: one that is repeated word for word counts only where it stands last. */
  readonly #definitions = new Map<string, [Statement, Surroundings]>();
  #stage = 0;
  /** A rule that a browser may drop, in which case an import after it still counts. */
  #followsDoubtfulRule = false;

  constructor(selection: Selection) {
    this.#selection = selection;
  }

  visit(nodes: Statement[], around: Surroundings): void {
    const { ignoreVendor, isForBrowsers } = this.#selection;
    const place = placeOf(around);
    for (const node of nodes) {
      if (ignoreVendor && isVendorSpecific(node)) continue;
      const isInKeyframe = node.parent?.type === 'rule' && node.parent.parent?.name.endsWith('keyframes');
      if (isForBrowsers && isInKeyframe && node.type !== 'declaration') continue;
      if (node.type === 'rule') this.#visitRule(node, around);
      else if (node.type === 'at-rule') this.#visitAtRule(node, around);
      else if (node.type === 'declaration' && (node.text !== '' || node.name.startsWith('--'))) {
        const isSkipped =
          node.name.includes('//') || (!around.selectors && (!node.parent || HOLDS_RULES.test(node.parent.name)));
        if (!(isForBrowsers && isSkipped)) this.#add(node, around, node.name, node.text, place);
      }
    }
  }

  /** A definition such as `@keyframes` counts as a whole, and by its place among those of its name. */
  addDefinitions(): void {
    for (const [node, around] of this.#definitions.values()) {
      const isKeyframes = node.name.endsWith('keyframes');
      const prelude = spell(
        componentsOf(
          isKeyframes
            ? node.text.replace(
                /^(["'])(?!(?:none|default|inherit|initial|unset|revert(?:-layer)?)\1)([a-z][\w-]*)\1$/i,
                '$2',
              )
            : node.text,
        ),
      );
      const family = node.children!.findLast(({ name }) => name === 'font-family')?.text.replace(/["'\s]/g, '');
      const name = node.name === 'font-face' ? family?.toLowerCase() : node.name === 'page' ? '' : prelude;
      const head = ` @${node.name} ${prelude} ${name} ${this.#ordinal(`${node.name.replace(/^-\w+-/, '')} ${name}`)}`;
      const inside: Surroundings = {
        ...around,
        layer: around.layer + head,
        holds: isKeyframes ? 'keyframes' : undefined,
      };
      const { length } = this.settings;
      this.visit(node.children!, inside);
      // Even an empty animation replaces an earlier one.
      if (isKeyframes && this.settings.length === length) this.#add(node, inside, '@keyframes', '');
    }
  }

  #ordinal(name: string): number {
    this.#counts.set(name, (this.#counts.get(name) ?? 0) + 1);
    return this.#counts.get(name)!;
  }

  #add(node: Statement, around: Surroundings, property: string, value: string, place: string = placeOf(around)): void {
    const { settings } = this;
    const list = around.selectors ?? [NO_SELECTOR];
    for (const selector of list) {
      const key = `${place}\n${selector.text}\n${selector.doubts}\n${property} ${node.important}`;
      const tier = `${around.layer} ${selector.specificity} ${node.important}`;
      settings.push({ key, tier, rank: settings.length, selector, list, property, value, node });
    }
  }

  #visitRule(node: Statement, around: Surroundings): void {
    const { ignoreVendor, isForBrowsers } = this.#selection;
    const isKeyframe = around.holds === 'keyframes';
    const parents = around.holds === 'scope' ? 'scope' : around.selectors;
    const list = ignoreVendor
      ? splitList(node.text)
          .filter((one) => !isVendorSelector(one))
          .join()
      : node.text;
    if (list === '' && node.text !== '') return;
    if (
      isForBrowsers &&
      (isKeyframe ? invalidKeyframeIn(list) : invalidSelectorIn(list, parents !== undefined)) !== undefined
    )
      return;
    const selectors = isKeyframe ? keyframesOf(list, node.children) : selectorsOf(list, parents);
    if (!node.parent) this.#passRule(!selectors[0].isDoubtful);
    if (node.children) this.visit(node.children, { ...around, selectors, holds: undefined });
    else this.#add(node, { ...around, selectors }, '@', '');
  }

  #passRule(isCertain: boolean): void {
    if (isCertain) this.#stage = STAGES.indexOf('rules');
    else this.#followsDoubtfulRule = true;
  }

  #visitAtRule(node: Statement, around: Surroundings): void {
    const { name, text, children } = node;
    if (name === 'charset') return;
    if (!children) return this.#visitStatement(node, around);
    if (!node.parent) this.#passRule(GROUP.test(name) || DEFINITION.test(name));
    const within = (head: string): Surroundings => ({ ...around, conditions: `${around.conditions} @${name} ${head}` });
    const owner = node.parent?.type === 'rule' ? node.parent.parent : node.parent;
    if (GROUP.test(name) && DEFINITION.test(owner?.name ?? '')) {
      this.visit(children, within(`in a definition ${spell(componentsOf(text))}`));
    } else if (name === 'media') {
      const media = narrowMedia(around.media, text);
      if (media.length > 0) this.visit(children, { ...around, media });
    } else if (CONDITIONAL.test(name)) {
      this.visit(children, within(spellCondition(name, text)));
    } else if (name === 'scope') {
      this.visit(children, {
        ...within(spellScope(text, around)),
        selectors: selectorsOf('&', 'scope'),
        holds: 'scope',
      });
    } else if (name === 'layer' && (text === '' || LAYER_NAME.test(text))) {
      this.visit(children, { ...around, layer: this.#declareLayer(node, text, around) });
    } else {
      // A browser ignores a definition in a style rule.
      const isInRule = around.selectors !== undefined && around.holds !== 'scope';
      if (isInRule && this.#selection.isForBrowsers && DEFINITION.test(name)) return;
      const key = `${placeOf(around)} ${around.selectors?.map((one) => one.text)} ${fullText(node)}`;
      this.#definitions.delete(key);
      this.#definitions.set(key, [node, isInRule ? within('in a rule') : around]);
    }
  }

  #visitStatement(node: Statement, around: Surroundings): void {
    const { name, text } = node;
    const layers = name === 'layer' && !around.selectors ? splitList(text) : [];
    if (layers.length > 0 && layers.every((layer) => LAYER_NAME.test(layer))) {
      if (this.#stage > 0) this.#passRule(true);
      return layers.forEach((layer) => this.#declareLayer(node, layer, around));
    }
    const parts = componentsOf(text);
    const isImport = name === 'import' && /^(?:string|url)$/.test(parts[0]?.type);
    if (!isImport && name !== 'namespace') return this.#add(node, around, `@${name} statement`, spell(parts));
    if (node.parent || this.#stage > STAGES.indexOf(name)) return;
    this.#stage = STAGES.indexOf(name);
    const asUrl = (part: Component): Component => (part.type === 'string' ? { ...part, type: 'url' } : part);
    const here = this.#followsDoubtfulRule ? { ...around, conditions: 'after a rule' } : around;
    if (!isImport) return this.#add(node, here, '@namespace', spell(parts.map(asUrl)));
    // The imported file may name layers, so it has its place in their order.
    this.#add(node, here, '@layer', this.#spellImport(node, parts.map(asUrl), here));
  }

  #spellImport(node: Statement, [url, ...rest]: Component[], around: Surroundings): string {
    const take = (name: string): Component | undefined =>
      (rest[0]?.type === 'function' ? rest[0].value : wordOf(rest[0])) === name ? rest.shift() : undefined;
    const [layer, supports] = [take('layer'), take('supports')];
    const media = narrowMedia(ALL_MEDIA, rest.length > 0 ? node.text.slice(rest[0].start) : '');
    const conditions =
      around.conditions + (supports ? ` @supports ${spellCondition('supports', supports.text.slice(8))}` : '');
    const name = layer && this.#declareLayer(node, layer.text.slice(6, -1).trim(), { ...around, media, conditions });
    return `${spell([url])} ${name} ${conditions} ${media.join('|')}`;
  }

  /** Layers rank among their siblings by their first mention. Gives the full name. */
  #declareLayer(node: Statement, name: string, around: Surroundings): string {
    const conditions =
      around.conditions + (around.selectors?.[0].isDoubtful ? around.selectors.map(({ text }) => text).sort() : '');
    let { layer } = around;
    for (const part of name === '' ? [`(${this.#ordinal(`layer ${layer}`)})`] : name.split('.')) {
      const parent: Surroundings = { media: around.media, conditions, layer };
      layer += `.${part}`;
      const mention = placeOf({ ...parent, layer });
      if (this.#layers.has(mention) || this.#layers.has(placeOf({ media: ALL_MEDIA, conditions: '', layer }))) continue;
      this.#layers.add(mention);
      this.#add(node, parent, '@layer', part);
    }
    return layer;
  }
}

function fullText({ name, text, important, children }: Statement): string {
  return `${name}:${collapseSpace(text)}${important ? '!' : ''}{${children?.map(fullText).join('') ?? ''}}`;
}

/** The root of a scope is relative to the rule around it, and its limit to that root. */
function spellScope(prelude: string, around: Surroundings): string {
  const parts = componentsOf(prelude).map((part, index) => {
    if (part.type !== 'block') return wordOf(part) || part.text;
    const parents = index > 0 || around.holds === 'scope' ? 'scope' : around.selectors;
    const selectors = selectorsOf(part.text.slice(1, -1).trim(), parents);
    return `(${selectors.map(({ text, doubts }) => `${text} ${doubts}`).sort()})`;
  });
  return parts.join(' ');
}

/** One invalid offset spoils its list. A timing function or a composition applies only to the properties of its own block. */
function keyframesOf(list: string, block: Statement[] = []): Selector[] {
  const offsets = splitList(withoutNeedlessEscapes(list).toLowerCase()).map((offset) =>
    offset === 'from' ? '0%' : offset === 'to' ? '100%' : spell(componentsOf(offset)),
  );
  const doubts = offsets
    .filter((offset) => !/^(?:100|\d\d?(?:\.\d+)?)%$/.test(offset))
    .sort()
    .join();
  const timing = ['animation-timing-function', 'animation-composition']
    .flatMap((property) => block.findLast(({ name }) => name === property)?.text.toLowerCase() ?? [])
    .join(' ');
  return offsets.map((id) => ({
    text: `${id}${timing && ` ${spell(componentsOf(timing))}`}`,
    specificity: 0,
    subject: { id },
    doubts,
    isDoubtful: doubts !== '',
  }));
}
