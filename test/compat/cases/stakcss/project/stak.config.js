const squeeze = (config) => {
  config.content = config.content.replace(/\s+/g, ' ').trim() + '\n';
  return config;
};

module.exports = {
  styles: {
    source: ['css/reset.css', 'css/parts/lamp.css', 'css/parts/wick.css'],
    output: 'build/lantern.css',
    bundlers: ['./bundlers/join.js', squeeze, { run: './bundlers/banner.js', text: 'Lantern kit', map: true }],
  },
  pages: {
    id: 'handbook',
    source: 'docs/**/*.txt',
    root: 'docs',
    output: 'build/handbook/[name].html',
    rename: (output) => output.replace('start.html', 'index.html'),
    bundlers: [
      './bundlers/join.js',
      {
        tag: 'pre',
        run: async (config, bundler) => {
          config.content = `<${bundler.tag} data-stak="${config.id}">${config.content}</${bundler.tag}>\n`;
          return config;
        },
      },
    ],
  },
  icons: {
    source: 'icons/**/*',
    output: 'build/icons/',
    bundlers: ['./bundlers/copy.js'],
  },
  stamp: {
    content: 'edition   three\n\n  of the kit',
    output: 'build/EDITION',
    bundlers: [squeeze],
  },
  unused: {
    content: 'this profile is not asked for',
    output: 'build/unused.txt',
    bundlers: [squeeze],
  },
};
