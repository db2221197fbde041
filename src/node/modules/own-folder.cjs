// CommonJS, since `import.meta` is lost in the bundles for `require`.
/** @returns {string} */
exports.ownFolder = () => __dirname;
