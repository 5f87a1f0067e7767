// The bundle runs as a script from a code cache, where Node has no `import()`. This file is outside it.
module.exports = (url) => import(url);
