// CommonJS for the same reason as typescript/ts-morph.cjs: few runs need these tables, so they are loaded late.
/** @returns {typeof import("node:util").TextDecoder} */
exports.loadStandardDecoder = () => /** @type {never} */ (require("@exodus/bytes/encoding.js").TextDecoder);
