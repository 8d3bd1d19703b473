import path from 'node:path';
import * as sass from 'sass';
import { convertIn, sassConvert } from './support.js';

async function converted(files, options) {
  const result = await convertIn(files, { from: 'less', to: 'scss', verify: true, strict: true, ...options });
  expect([result.errors, result.verification.problems, result.verification.differences]).toEqual([[], [], []]);
  const cssOf = (name) =>
    sass.compile(path.join(result.folder, name), { style: 'compressed', logger: sass.Logger.silent }).css;
  const holding = (text) =>
    Object.keys(result.disk).filter((name) => /s[ac]ss$/.test(name) && result.disk[name].includes(text));
  return { ...result, cssOf, holding };
}

describe('a prepended file', () => {
  const theme = { 'ui/theme.less': '@gap: 8px;\n@wide: (@gap * 2);\n.round() { border-radius: 2px }' };
  const prepend = ['ui/theme.less'];

  test('is imported by the files that need it, and by no other', async () => {
    const { cssOf, holding, disk } = await converted(
      {
        ...theme,
        'a/a.less': '// Header\n\n.a { .round(); }',
        'own.less': '@gap: 1px;\n.o { top: @gap }',
        'plain.less': '.p { top: 0 }',
        'already.less': '@import "ui/theme";\n.p { top: @gap }',
        'outer.less': '@gap: 1px;\n@import "part";',
        'part.less': '.p { top: @wide }',
      },
      { prepend },
    );
    expect(disk['a/a.scss']).toMatch(/^\/\/ Header\n\n@import "..\/ui\/theme";\n\n.a/);
    expect(holding('theme')).toEqual(['a/a.scss', 'already.scss', 'outer.scss', 'part.scss']);
    expect(disk['already.scss'].match(/theme/g)).toHaveLength(1);
    expect(['outer.scss', 'part.scss'].map(cssOf)).toEqual(['.p{top:2px}', '.p{top:16px}']);
  });

  test('with CSS of its own is imported by each entry', async () => {
    const files = { 'base.less': 'b { top: 0 }', 'a.less': '@import "part";', 'part.less': '.p { top: 0 }' };
    const { cssOf, holding } = await converted(files, { prepend: ['base.less'] });
    expect([holding('base'), cssOf('a.scss')]).toEqual([['a.scss'], 'b{top:0}.p{top:0}']);
  });

  test('brings the earlier one that it needs', async () => {
    const files = { ...theme, 'mix.less': '.m() { top: @gap }', 'a.less': '.a { .m(); }' };
    expect((await converted(files, { prepend: [...prepend, 'mix.less'] })).cssOf('a.scss')).toBe('.a{top:8px}');
  });

  test('does not move the places of messages', async () => {
    const files = { ...theme, 'a.less': '.a {\n  top: @gap @gone;\n}' };
    const { warnings } = await convertIn(files, { from: 'less', to: 'scss', prepend });
    expect(warnings).toMatchObject([{ file: 'a.less', line: 2, column: 3 }]);
  });

  test.each([
    ['.a\n  top: half(2px)\n', '@use "./theme" as *;'],
    ['@import "part"\n', '@import "./theme";'],
  ])('serves Sass too: %j', async (text, rule) => {
    const files = {
      '_theme.sass': '@function half($n)\n  @return $n * 0.5\n',
      'a.sass': text,
      '_part.sass': '.a\n  top: half(2px)\n',
    };
    const { cssOf, disk } = await converted(files, { from: 'sass', prepend: ['_theme.sass'], deleteSource: true });
    expect([disk['a.scss'].split('\n')[0], cssOf('a.scss')]).toEqual([rule, '.a{top:1px}']);
  });

  test('may be in a folder whose name has to be escaped in a URL', async () => {
    const files = { 'C# 100%/theme.sass': '$gap: 1px\n', 'a.sass': '.a\n  top: $gap\n' };
    const { cssOf } = await converted(files, { from: 'sass', prepend: ['C# 100%/theme.sass'], deleteSource: true });
    expect(cssOf('a.scss')).toBe('.a{top:1px}');
  });
});

describe('a variable of the build', () => {
  const files = {
    'theme.less': '@ink: red;\n@line: 1px solid @ink;',
    'a.less': '@import "theme";\n.a { border: @line }',
    'b/b.less': '@ink: green;\n.b { color: @ink }',
    'c.less': '.c { top: 0 }',
  };

  test('that overrides has one home', async () => {
    const { cssOf, holding, disk } = await converted(files, { modifyVars: { '@ink': 'blue' } });
    expect([holding('blue'), disk['c.scss']]).toEqual([['_modified-vars.scss'], '.c {\n  top: 0;\n}\n']);
    expect(['a.scss', 'b/b.scss'].map(cssOf)).toEqual(['.a{border:1px solid blue}', '.b{color:blue}']);
  });

  test('that is global gives way to those of the stylesheets', async () => {
    const { cssOf, holding } = await converted(
      { ...files, 'c.less': '.c { color: @ink }' },
      { globalVars: { ink: 'blue' } },
    );
    expect([holding('blue'), holding('global-vars')]).toEqual([['_global-vars.scss'], ['c.scss']]);
    expect(['b/b.scss', 'c.scss'].map(cssOf)).toEqual(['.b{color:green}', '.c{color:blue}']);
  });

  test("may use the stylesheets' variables, and carry an import", async () => {
    const more = {
      'theme.less': `${files['theme.less']}\n@dark: navy;`,
      'a.less': files['a.less'],
      'mine.less': '@ink: @dark;',
    };
    const { cssOf } = await converted(more, { modifyVars: { hack: 'true; @import "mine.less";' } });
    expect(cssOf('a.scss')).toBe('.a{border:1px solid navy}');
  });

  test('goes into a single file itself', () => {
    const { stdout, stderr } = sassConvert('-T scss --verify --modify-var ink=blue --modify-var inc=1 b/b.less', files);
    expect(sass.compileString(stdout, { style: 'compressed' }).css).toBe('.b{color:blue}');
    expect(stderr).toMatch(/No stylesheet uses @inc, which --modify-var sets[^]*Verified:/);
  });
});

test.each([
  [{ prepend: ['gone.less'] }, 'gone.less: There is no such file.'],
  [{ modifyVars: { a: '(1' } }, '--modify-var takes a name and a Less value'],
  [{ from: 'sass', globalVars: { a: '1' } }, 'are for Less'],
])('%j is refused', async (options, message) => {
  const files = { 'a.less': '', 'a.sass': '' };
  await expect(convertIn(files, { from: 'less', to: 'scss', ...options })).rejects.toThrow(message);
});
