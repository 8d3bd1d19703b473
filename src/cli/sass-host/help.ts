export const HELP = `Compile Sass to CSS, with asset functions, importers and plugins.

Usage: sass-host <input.scss> [output.css]
       sass-host <input.scss>:<output.css> <input/>:<output/> <dir/>
       sass-host compile [DIR] | watch [DIR] | create DIR       (Compass projects)

Input and output
      --stdin                       Read the stylesheet from standard input.
      --indented                    Read the input as the indented syntax.
  -I, --load-path=PATH              A folder to load from. May be repeated.
  -p, --pkg-importer=node           Load pkg: URLs from Node packages.
  -s, --style=NAME                  expanded (default) or compressed.
      --no-charset                  Emit no @charset or byte-order mark.
      --error-css                   After an error, write CSS that shows it.
      --update                      Compile only what is out of date.
      --force                       Compile everything, even so.
  -w, --watch                       Compile again whenever something changes.
      --poll                        Poll for changes, as network disks need.
      --stop-on-error               Compile nothing more after an error.

Source maps
      --no-source-map               Write none.
      --source-map-urls=TYPE        relative (default) or absolute.
      --embed-sources               Put the sources inside the map.
      --embed-source-map            Put the map inside the CSS.

Assets
      --images-path=DIR             Where images are (public/images). May be repeated.
      --fonts-path=DIR              Where fonts are (public/fonts). May be repeated.
      --generated-images-path=DIR   Where sprite sheets go (the images folder).
      --http-images-path=URL        The URL of the images (/images).
      --http-fonts-path=URL         The URL of the fonts (/fonts).
      --http-generated-images-path=URL
                                    The URL of the sprite sheets (that of the images).
      --http-stylesheets-path=URL   The URL of the CSS (/stylesheets).
      --asset-host=URL              Goes before each asset's URL.
      --relative-assets             Make URLs relative to each output file.
      --asset-cache-buster=TYPE     query, filename or none.
      --fingerprint-copies          With filename: write the renamed copies.
      --manifest=FILE               With filename: list the renamed URLs as JSON.

Compiler and plugins
      --compiler=NAME               A package: sass-embedded if installed, else sass.
      --config=FILE                 In place of ./sass-host.config.{js,mjs,cjs,json}.
      --no-config                   Read no sass-host.config file.
      --compass                     Provide @import "compass".
      --upgrade-own-files           On Sass 2, read your own files as Sass 1, like old packages.
      --no-upgrade                  Upgrade nothing, not even packages.

Compass projects, over what config.rb says
  -c, --config=FILE                 A config.rb elsewhere.
  -e, --environment=NAME            development (default) or production.
      --sass-dir=DIR, --css-dir=DIR, --images-dir=DIR, --fonts-dir=DIR
  -x, --syntax=NAME                 For create: scss (default) or sass.

Messages
  -q, --quiet                       Print no warnings and no progress.
      --quiet-deps                  Print no warnings from dependencies.
      --verbose                     Print every repeat of a deprecation warning.
      --silence-deprecation=IDS     Deprecations to ignore.
      --fatal-deprecation=IDS       Deprecations, or a Sass version, to treat as errors.
      --future-deprecation=IDS      Deprecations to opt in to early.
      --[no-]color, --[no-]unicode  How errors are drawn.
      --trace                       Print stack traces.
  -h, --help                        Print this.
      --version                     Print the versions of sass-host and its compiler.

Exit codes: 64 a wrong flag or config, 65 a stylesheet failed, 66 a file could not be read or written.
`;
