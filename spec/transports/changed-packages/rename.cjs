// Preloaded: replaces a pattern in each file of one package as it is loaded.
const Module = require('node:module');

const change = JSON.parse(process.env.RENAME);
let hasRenamed = false;

function rename(source, file) {
  if (!file.replaceAll('\\', '/').includes(`/node_modules/${change.package}/`)) return source;
  const renamed = source.replace(new RegExp(change.from, 'gm'), change.to);
  hasRenamed ||= renamed !== source;
  return renamed;
}

if (Module.registerHooks) {
  Module.registerHooks({
    load(url, context, next) {
      const loaded = next(url, context);
      return loaded.source ? { ...loaded, source: rename(String(loaded.source), url) } : loaded;
    },
  });
} else {
  const { _compile: compile } = Module.prototype;
  Module.prototype._compile = function (source, file, ...rest) {
    return compile.call(this, rename(source, file), file, ...rest);
  };
}

process.on('exit', () => hasRenamed || console.log('Nothing was renamed'));
