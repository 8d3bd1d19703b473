import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import postcssScss from 'postcss-scss';
import { convert } from 'sass-host/convert';
import {
  atMost,
  copies,
  freshPath,
  medians,
  node,
  packageFile,
  peakMemory,
  run,
  sassConvert,
  textsIn,
  timesAsFast,
  writeFile,
} from './measure.js';

const toSass = (text) => convert(text, { from: 'scss', to: 'sass' });
const treeArguments = (folder) => ['-R', '-F', 'scss', '-T', 'sass', folder, freshPath()];
const megabytes = (size) => `${size.toFixed(0)} MB`;

/** npm puts our own command first on the PATH, so each candidate is asked who it is. */
function rubyCommand() {
  return process.env.PATH.split(path.delimiter)
    .map((folder) => path.join(folder, 'sass-convert'))
    .find(
      (file) => fs.existsSync(file) && spawnSync(file, ['-v'], { encoding: 'utf8' }).stdout?.match(/^(Ruby )?Sass 3\./),
    );
}

function againstRuby(count, least, rounds) {
  const ruby = rubyCommand();
  if (!ruby) return { missing: "Ruby's sass-convert (Debian: ruby-sass)" };
  const folder = copies(packageFile('bootstrap4/scss'), count);
  const ours = () => node(sassConvert, ...treeArguments(folder));
  return timesAsFast(least, medians([ours, () => run(ruby, '-C', ...treeArguments(folder))], { rounds }));
}

/** One stylesheet of about 3 MB, and one ten times as long. */
function smallAndLarge() {
  const text = textsIn(packageFile('bootstrap/scss'), '.scss').join('\n');
  return [text.repeat(100), text.repeat(10)].map((contents) => writeFile(`${freshPath()}.scss`, contents));
}

export const rows = {
  '`convert()` SCSS → indented, warm, Bootstrap 5.3; `postcss-scss` parse and stringify'() {
    const texts = textsIn(packageFile('bootstrap/scss'), '.scss');
    // Taking the length in bytes makes both sides finish their strings.
    const over = (work) => () => texts.forEach((text) => Buffer.byteLength(work(text)));
    const reprint = (text) => postcssScss.parse(text).toString(postcssScss);
    return timesAsFast(1, medians([over((text) => toSass(text).code), over(reprint)], { rounds: 61, warmUp: 30 }));
  },
  "`sass-convert -R`, Bootstrap 4.6; Ruby's": () => againstRuby(1, 7, 15),
  "`sass-convert -R`, ten copies of it; Ruby's": () => againstRuby(10, 20, 3),
  '`sass-convert`, one small file; `node -e 0`'() {
    const file = packageFile('bootstrap/scss/_badge.scss');
    return atMost(1.5, medians([() => node(sassConvert, '-T', 'sass', file), () => node('-e', '0')], { rounds: 41 }));
  },
  '`sass-convert -R` Less → SCSS, Bootstrap 3.4; `lessc` compiling it'() {
    const folder = packageFile('bootstrap3/less');
    const ours = () => node(sassConvert, '-R', '-F', 'less', '-T', 'scss', folder, freshPath());
    const lessc = () => node(packageFile('less/bin/lessc'), path.join(folder, 'bootstrap.less'), `${freshPath()}.css`);
    return atMost(1.5, medians([ours, lessc], { rounds: 11 }));
  },
  '`convert()` of one file of 100 Bootstraps, time; of 10'() {
    const texts = smallAndLarge().map((file) => fs.readFileSync(file, 'utf8'));
    return atMost(
      12,
      medians(
        texts.map((text) => () => Buffer.byteLength(toSass(text).code)),
        { rounds: 7 },
      ),
    );
  },
  '`sass-convert` of those files, peak memory'() {
    return atMost(
      10,
      smallAndLarge().map((file) => peakMemory(sassConvert, file, `${freshPath()}.sass`)),
      megabytes,
    );
  },
  '`sass-convert -R`, 10,000 files, peak memory'() {
    const folder = packageFile('bootstrap4/scss');
    const peak = peakMemory(
      sassConvert,
      ...treeArguments(copies(folder, Math.ceil(10_000 / textsIn(folder, '.scss').length))),
    );
    return { ours: megabytes(peak), target: 'under 300 MB', holds: peak < 300 };
  },
};
