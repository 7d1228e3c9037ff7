const { readFileSync } = require('fs');

module.exports = (config) => ({ ...config, content: Buffer.concat(config.source.map((file) => readFileSync(file))) });
