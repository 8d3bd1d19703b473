import postcss from 'postcss';

/** CSS without the white space and the comment decoration that differ between the two syntaxes. */
export function spelling(css) {
  return css.replace(/\/\*[^]*?\*\//g, (comment) => `<${comment.match(/[^\s*/]+/g)?.join(' ')}>`).replace(/\s+/g, ' ');
}

/** Every declaration under its at-rules and selector, in order. */
export function declarations(css) {
  const found = [];
  postcss.parse(css).walkDecls((node) => {
    const place = [];
    for (let outer = node.parent; outer.type !== 'root'; outer = outer.parent) {
      place.unshift(outer.selector ?? `@${outer.name} ${outer.params}`);
    }
    found.push(`${place.join(' | ')} { ${node.prop}: ${node.value} }`.replace(/\s+/g, ' '));
  });
  return found;
}
