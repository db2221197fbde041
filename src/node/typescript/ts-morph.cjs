// CommonJS, since only `require` loads a package both late and at once, in a way that bundlers can follow.
/** @returns {typeof import("ts-morph")} */
exports.loadTsMorph = () => require("ts-morph");
